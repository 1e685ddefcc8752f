#pragma once

#include <nlohmann/json_fwd.hpp>

#include "proofs_check/claims/claims.hpp"
#include "proofs_check/claims/verdict.hpp"

namespace hlcp::detail {

ClaimVerdict verdict_of(const Claim& claim, const Decision& decision);

/// A claim with its verdict, as `prove` and ledger.json list it.
nlohmann::ordered_json json_of(const ClaimVerdict& decision);
nlohmann::ordered_json json_of(const std::vector<Pasted>& formulas);

}  // namespace hlcp::detail
