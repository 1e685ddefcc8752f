#pragma once

#include <functional>

#include "hlcp/prove.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// `prove_file`, for a file that is read already. `on_verdict` gets each verdict as it is reached, on any
/// thread, and before any file is written.
std::vector<ClaimVerdict> prove_claims(ClaimsFile file, const ProveOptions& options,
                                       const std::optional<std::string>& only,
                                       const std::function<void(const ClaimVerdict&)>& on_verdict = {});

}  // namespace hlcp::detail
