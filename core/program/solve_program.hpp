#pragma once

#include "core/problem/solve_status.hpp"
#include "core/program/accuracy.hpp"

namespace hlcp::detail {

/// An optimum of the exact data, which has passed the exact check.
struct ExactOptimum {
  RationalVector x, reduced_costs;
  Rational objective;
};

/// Objectives and reduced costs are in the program's own sense.
struct ProgramSolution {
  SolveStatus status = SolveStatus::failed;
  std::size_t iterations = 0;
  /// The best point. `solved` means that its error is at most eps; that of an exact optimum is 0.
  Assessment point{};
  std::optional<ExactOptimum> exact{};
  /// `infeasible` always has the first, and `unbounded` the second, both exactly checked. If the status is
  /// `solved` all the same, the data fail to have an optimum by rounding noise alone.
  std::optional<FarkasProof> farkas{};
  std::optional<RationalVector> ray{};

  /// Those of the exact optimum, or else of the best point.
  [[nodiscard]] RationalVector columns() const {
    return exact ? exact->x : RationalVector(point.x.begin(), point.x.end());
  }
};

/// The objective must be convex, or concave in a maximization. A small program is solved exactly in any case.
ProgramSolution solve_program(const Program& program, double eps = 1e-8, bool wants_exact = false);

}  // namespace hlcp::detail
