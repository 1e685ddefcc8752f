#pragma once

#include "core/linear/sparse_rows.hpp"
#include "core/problem/program.hpp"

namespace hlcp::detail {

template <Working T>
struct RoundedBounds {
  std::optional<T> lower{}, upper{};
  bool is_point = false;

  [[nodiscard]] const std::optional<T>& end(int side) const { return side > 0 ? lower : upper; }
  [[nodiscard]] T nearest_to(const T& value) const {
    if (lower && value < *lower) return *lower;
    return upper && value > *upper ? *upper : value;
  }
};

/// It keeps the sign of a number that would underflow.
template <Working T>
T rounded_datum(const Rational& value) {
  const T rounded = rounded_to<T>(value);
  return size_of(rounded) < least_size ? T(sgn(value) * least_size) : rounded;
}

/// A program that minimizes, in T.
template <Working T>
struct RoundedProgram {
  explicit RoundedProgram(const Program& program)
      : n(program.columns.size()), m(program.rows.size()), A(program.A), Q(program.Q) {
    for (const Rational& entry : program.cost) cost.push_back(rounded_datum<T>(entry));
    for (const std::vector<Bounds>* all : {&program.columns, &program.rows}) {
      for (const Bounds& exact : *all) {
        RoundedBounds<T>& own = bounds.emplace_back(RoundedBounds<T>{.is_point = exact.is_point()});
        if (exact.lower) own.lower = rounded_datum<T>(*exact.lower);
        if (exact.upper) own.upper = rounded_datum<T>(*exact.upper);
      }
    }
  }

  /// Sets the first n entries of z to cost + Q x - A'y.
  void set_reduced_costs(const T* x, const std::vector<T>& y, std::vector<T>& z) const {
    for (std::size_t j = 0; j < n; ++j) z[j] = cost[j] + Q.row_times(j, x);
    for (std::size_t i = 0; i < m; ++i) A.add_row(i, -y[i], z.data());
  }

  std::size_t n, m;
  SparseRows<T> A, Q;
  std::vector<T> cost;
  /// Of the n columns, and then of the m rows.
  std::vector<RoundedBounds<T>> bounds;
};

}  // namespace hlcp::detail
