#pragma once

#include "core/method/setup.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// A run that `check_example` accepted.
struct Example {
  Setup setup;
  /// The iteration that it gave.
  std::size_t k;
  /// Such as "y = x", if the problem has so short a description.
  std::string equation{};
};

/// Searches for a run that meets the assumptions of a claim about steps or runs, and those standing
/// `hypotheses`. It tries a centred start with the file's own parameters, whatever the deadline; then other
/// parameters, starts off the centre, and longer runs.
std::optional<Example> find_example(const ClaimsFile& file, const Claim& claim, const Condition& hypotheses,
                                    const ProverOptions& options, Deadline deadline);

}  // namespace hlcp::detail
