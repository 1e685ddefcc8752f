#pragma once

#include "core/program/optimality.hpp"
#include "core/program/rounded_program.hpp"

namespace hlcp::detail {

/// Powers of two in which the entries of a program, and its usual bounds and costs, are near 1. They serve
/// the method. A test of an answer may only grow stricter by them.
struct Balance {
  explicit Balance(const Program& program);

  template <Working T>
  [[nodiscard]] RoundedProgram<T> applied_to(RoundedProgram<T> program) const {
    const auto scale = [](T& value, double factor) { value = value * T(factor); };
    const std::size_t n = program.n;
    for (std::size_t i = 0; i < program.m; ++i) {
      for (std::size_t k = program.A.start[i]; k < program.A.start[i + 1]; ++k)
        scale(program.A.value[k], units[program.A.column[k]] / units[n + i]);
    }
    for (std::size_t j = 0; j < n; ++j) {
      scale(program.cost[j], units[j] / objective);
      for (std::size_t k = program.Q.start[j]; k < program.Q.start[j + 1]; ++k)
        scale(program.Q.value[k], units[j] / objective * units[program.Q.column[k]]);
    }
    for (std::size_t k = 0; k < units.size(); ++k) {
      if (auto& lower = program.bounds[k].lower) scale(*lower, 1 / units[k]);
      if (auto& upper = program.bounds[k].upper) scale(*upper, 1 / units[k]);
    }
    return program;
  }

  template <Working T>
  [[nodiscard]] PrimalDual<T> undone(PrimalDual<T> point) const {
    for (std::size_t j = 0; j < point.x.size(); ++j) point.x[j] = point.x[j] * T(units[j]);
    for (std::size_t i = 0; i < point.y.size(); ++i)
      point.y[i] = point.y[i] * T(objective / units[point.x.size() + i]);
    return point;
  }

  /// The size that counts as 1 for each column, and then for each row.
  std::vector<double> units;
  double objective = 1;
};

}  // namespace hlcp::detail
