#pragma once

// Claims inside a JSON file, with all that they need, under the keys of a claims file: `claim`, `define`,
// `method` and `standing`.

#include <nlohmann/json_fwd.hpp>

#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// What one claim says, without its proof.
nlohmann::ordered_json excerpt_of(const ClaimsFile& file, const Claim& claim);
/// A list of claims, with their proofs.
nlohmann::ordered_json excerpt_with_proofs(const ClaimsFile& file, const std::vector<const Claim*>& claims);

/// Reads those four keys of an object. Throws InputError.
ClaimsFile parse_excerpt(const std::string& name, const nlohmann::ordered_json& excerpt);

}  // namespace hlcp::detail
