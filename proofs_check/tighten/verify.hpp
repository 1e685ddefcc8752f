#pragma once

#include "proofs_check/prove/prover.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

/// Why the certificate does not prove its theorem, or nothing if it does. It trusts no number in it.
std::optional<std::string> find_flaw(const Certificate& certificate);

/// The part of that which says that a window holds every t of the neighbourhood. Its proof is searched for,
/// and by default must be one that the checker accepts.
std::optional<std::string> find_flaw_in_window(const SafeStage& stage, const StageProof& window,
                                               const ProverOptions& options = {.strict = true});

}  // namespace hlcp::detail
