#pragma once

#include "hlcp/prove.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// `prove_file`, for a file that is read already.
std::vector<ClaimVerdict> prove_claims(ClaimsFile file, const ProveOptions& options,
                                       const std::optional<std::string>& only);

}  // namespace hlcp::detail
