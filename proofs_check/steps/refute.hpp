#pragma once

#include "core/method/setup.hpp"
#include "proofs_check/steps/state_search.hpp"

namespace hlcp::detail {

/// The orders that are searched, in turn, so that a witness is as small as it can be.
inline constexpr std::array<Orders, 4> searched_orders{
    {{1, 4}, {4, 64}, {64, 2048}, {2048, max_witness_order}}};

/// The run that takes the trial's step, unless the method rules out its n or its theta.
std::optional<Setup> prepare_trial(const Algorithm& algorithm, const Trial& trial);

/// An exact problem within the standing assumptions, on which an interval run has proved a claim to fail.
struct Breach {
  /// For people.
  std::string description;
  /// The problem as a file that `audit` replays.
  std::string witness;
  /// The step, if it is a single one.
  std::optional<Trial> trial{};
};

// The claims of these need not be the file's own. Each makes that many searches in each range of n, and
// gives up at the deadline.

/// Whether some single step seems to break a step claim, in floating point.
bool seems_to_break(const ClaimsFile& file, const Claim& claim, int searches, Deadline deadline);
std::optional<Breach> refute_by_step(const ClaimsFile& file, const Claim& claim, int searches,
                                     Deadline deadline);
/// Tries a claim about steps or runs on whole runs of a few small problems.
std::optional<Breach> refute_by_run(const ClaimsFile& file, const Claim& claim, Deadline deadline);

}  // namespace hlcp::detail
