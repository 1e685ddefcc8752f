#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// A claims file for the full Newton step in the direction of phi: the method with a radius and a step that
/// are safe, the usual lemmas with the best constants that are proved, and the theorem. Throws InputError for
/// a phi or a tau that is no good, and OutOfReach if no safe step is found.
std::string first_draft(const std::string& phi, const std::optional<std::string>& tau,
                        const ProverOptions& options = {});

}  // namespace hlcp::detail
