#pragma once

#include "core/solve/infeasibility.hpp"

namespace hlcp::detail {

enum class SolveStatus { solved, infeasible, unbounded, failed };

struct Solution {
  SolveStatus status = SolveStatus::failed;
  std::size_t iterations = 0;
  /// The best point. `solved` means that its error is at most eps.
  Attempt attempt{};
  /// An exactly checked certificate of `infeasible` or `unbounded`.
  std::optional<RationalVector> farkas{};
};

/// Solves by the practical method. It assumes nothing of the pair, but may fail if that is not monotone.
Solution solve(const Problem& problem, double eps = 1e-8);

std::string_view name_of(SolveStatus status);

}  // namespace hlcp::detail
