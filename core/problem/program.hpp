#pragma once

#include <array>
#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// A missing end is infinite.
struct Bounds {
  std::optional<Rational> lower{};
  std::optional<Rational> upper{};

  /// The lower end for a positive side, and else the upper.
  [[nodiscard]] const std::optional<Rational>& end(int side) const { return side > 0 ? lower : upper; }
  [[nodiscard]] bool is_point() const { return lower && lower == upper; }
  [[nodiscard]] bool crossed() const { return lower && upper && *lower > *upper; }
  [[nodiscard]] bool contains(const Rational& value) const {
    return !(lower && value < *lower) && !(upper && value > *upper);
  }
};

/// Minimize or maximize  x'Q x/2 + cost'x + constant  within bounds on x and on A x.
struct Program {
  Matrix A;
  RationalVector cost;
  Rational constant;
  bool maximize = false;
  std::vector<Bounds> rows, columns;
  /// Symmetric. It has no entries in a linear program, and may then have no shape either.
  Matrix Q{};

  [[nodiscard]] bool is_linear() const { return Q.entries().empty(); }
};

/// The same program as a minimization, with a Q of the right shape.
Program as_minimization(Program program);

/// By convention a bound of this size or more, in the direction that loosens it, is infinite.
std::optional<Rational> finite_bound(const Rational& value, int side);

/// Multipliers >= 0 of the lower and the upper bounds, whose inequalities add up to 0 >= a positive number.
struct FarkasProof {
  std::vector<std::array<Rational, 2>> rows, columns;
};

}  // namespace hlcp::detail
