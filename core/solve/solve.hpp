#pragma once

#include "core/problem/solve_status.hpp"
#include "core/solve/predictor_corrector.hpp"

namespace hlcp::detail {

struct Solution {
  SolveStatus status = SolveStatus::failed;
  std::size_t iterations = 0;
  /// The best point, with its `error_of`. `solved` means that this is at most eps.
  Attempt attempt{};
  /// `infeasible` always has this, exactly checked. If the status is `solved` all the same, the data are
  /// infeasible by rounding noise alone.
  std::optional<RationalVector> farkas{};
  /// A solution of the exact data that has passed `is_solution`. The attempt is then its rounding, with the
  /// error 0.
  std::optional<Point> exact{};
};

/// Solves an LCP, whatever program it may stand for. It assumes nothing of the pair, but may fail if that is
/// not monotone. A small problem is solved exactly where that can be done.
Solution solve_lcp(const Problem& problem, double eps = 1e-8);

}  // namespace hlcp::detail
