#pragma once

#include "proofs_check/audit/violation_log.hpp"

namespace hlcp::detail {

/// How a step claim fared on single steps from all over the neighbourhood, in interval arithmetic.
struct Stress {
  std::size_t held = 0;
  std::size_t violated = 0;
  std::size_t undecided = 0;
  /// The largest ratio of the smaller side to the larger where it held; 1 is equality. If one side is 0
  /// there is no ratio, and `gap` is the least distance between the sides.
  std::optional<double> closeness{};
  double gap = infinity;
  /// The state that came closest, or else the first that violated the claim, and a problem that replays it.
  std::string state{};
  std::filesystem::path witness{};
  /// For each delta of the grid, the two sides as written where they came closest.
  std::map<double, std::array<double, 2>> sides{};
};

/// Stresses every step claim of the file: on a grid of states over the file's neighbourhood, and on the worst
/// states that a search finds within the claim's own assumptions. The search is shorter for a claim that
/// `proofs` has as proved.
std::map<std::string, Stress> stress_claims(const ClaimsFile& file, const Settlements& proofs,
                                            ViolationLog& log);

}  // namespace hlcp::detail
