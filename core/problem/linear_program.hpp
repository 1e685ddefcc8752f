#pragma once

#include <optional>

#include "core/arith/scalar.hpp"
#include "core/problem/algebra.hpp"

namespace hlcp::detail {

/// A missing end is infinite.
struct Bounds {
  std::optional<Rational> lower{};
  std::optional<Rational> upper{};
};

/// Minimize or maximize  cost'x + constant  within bounds on x and on A x.
struct LinearProgram {
  Matrix A;
  RationalVector cost;
  Rational constant;
  bool maximize = false;
  std::vector<Bounds> rows, columns;
};

/// z ↦ matrix z + offset.
struct AffineMap {
  Matrix matrix;
  RationalVector offset;

  template <Scalar T>
  std::vector<T> operator()(const std::vector<T>& z) const {
    std::vector<T> result = convert<T>(offset);
    for (const auto& [i, j, value] : matrix.entries()) result[i] = result[i] + convert<T>(value) * z[j];
    return result;
  }
};

/// How the x of an LCP gives the answer to the linear program that it stands for.
struct ProgramMap {
  /// The first this many entries of x are primal, and the rest dual.
  std::size_t primal_count = 0;
  AffineMap columns, reduced_costs, objective;
};

/// The optimality conditions of  min c'u, G u >= h, u >= 0  as an LCP in x = (u, w), with a skew M.
Problem optimality_conditions(const Matrix& G, const RationalVector& h, const RationalVector& c);

/// The same for any linear program, with its `program` set.
Problem to_problem(const LinearProgram& program);

}  // namespace hlcp::detail
