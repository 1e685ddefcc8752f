#pragma once

#include "proofs_check/checker/claim_files.hpp"
#include "proofs_check/prove/decide.hpp"

namespace hlcp::detail {

/// Writes certificates/ID.json for each claim that has a certificate, and counterexamples/ID.json for each
/// scalar claim that fails at a rational point, and notes the paths in the settlements.
void record_settlements(const ClaimsFile& file, Settlements& settlements,
                        const std::filesystem::path& folder);

/// What a valid file of those says of its claims.
Settlements settlements_of(const ClaimFileContents& contents);

}  // namespace hlcp::detail
