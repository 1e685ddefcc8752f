#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// Looks for an example that meets the assumptions of a proved claim, or else for a certificate that nothing
/// does, and notes in its settlement what it finds. Each search gets the seconds of the options.
void settle_vacuity(const ClaimsFile& file, const Claim& claim, const ProverOptions& options,
                    Settlement& settlement);

}  // namespace hlcp::detail
