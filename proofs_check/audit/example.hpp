#pragma once

#include "core/method/setup.hpp"
#include "proofs_check/claims/claims.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// Checks an example for a claim about steps or runs, apart from whatever found it. It gives an iteration
/// only if this is proved: the pair is in the class, the run takes the file's steps from a start that meets
/// the standing `hypotheses`, and a step of that iteration meets the claim's `assume`. For a claim about runs
/// the whole run meets it, and the iteration is the last that had to be taken to see so.
std::optional<std::size_t> check_example(const ClaimsFile& file, const Claim& claim,
                                         const Condition& hypotheses, const Setup& setup, Deadline deadline);

}  // namespace hlcp::detail
