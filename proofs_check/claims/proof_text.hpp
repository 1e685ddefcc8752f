#pragma once

// The proof of a claim as text: its `proof` and its `induction`.

#include <nlohmann/json_fwd.hpp>

#include "core/io/toml.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Adds the file's definitions and the claim's constant to `names`. What is read with them goes on record
/// in the claim.
Names names_for(Names names, const ClaimsFile& file, Claim& claim);

std::string read_stage_name(const TomlFile& toml, const toml::node& node, const Algorithm& algorithm);

/// Reads those two keys of a claim's table. The rest of the claim must be read.
void read_proof(const TomlFile& toml, const toml::table& table, const ClaimsFile& file, Claim& claim);

/// An object with those of the two keys that the claim has.
nlohmann::ordered_json proof_as_json(const Claim& claim);
/// The same, as the text to put at the end of the claim's table.
std::string proof_as_toml(const Claim& claim);

/// All the lines of a claim's proof and of its induction.
std::vector<const ProofLine*> all_lines(const Claim& claim);

}  // namespace hlcp::detail
