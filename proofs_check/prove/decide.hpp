#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

using Settlements = std::map<std::string, Settlement>;

/// Decides every claim of a file, by id; or only one, and what it cites. A claim about steps or runs that
/// brings no proof stays undecided.
Settlements decide_claims(const ClaimsFile& file, const ProverOptions& options = {},
                          const std::optional<std::string>& only = std::nullopt);
/// Those of the file's claims, and what they cite.
Settlements decide_claims(const ClaimsFile& file, const std::vector<const Claim*>& claims,
                          const ProverOptions& options);

}  // namespace hlcp::detail
