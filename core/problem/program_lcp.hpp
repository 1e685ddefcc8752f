#pragma once

// A program as the LCP of its optimality conditions, which is what the paper's method runs on.

#include "core/arith/scalar.hpp"
#include "core/problem/program.hpp"

namespace hlcp::detail {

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

/// How the x of an LCP gives the answer to the program that it stands for.
struct ProgramMap {
  /// The objective is `linear_part` plus half the form of Q in the columns.
  AffineMap columns, reduced_costs, linear_part;
  Matrix Q;
  Program source;
};

/// The optimality conditions as an LCP in x = (u, w), with its `program` set. The columns are an affine
/// function of u >= 0, and w has a multiplier for each bound that remains. M is skew for a linear program.
Problem to_problem(const Program& program);

/// A Farkas vector of that LCP, from a proof that the program is infeasible or from a descending ray.
RationalVector farkas_vector(const Program& program, const FarkasProof& proof);
RationalVector farkas_vector(const Program& program, const RationalVector& ray);

}  // namespace hlcp::detail
