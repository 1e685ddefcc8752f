#pragma once

#include "proofs_check/checker/claim_files.hpp"
#include "proofs_check/prove/decide.hpp"

namespace hlcp::detail {

/// Writes certificates/ID.json for each claim that has a certificate, counterexamples/ID.json for each
/// that fails on a problem or at a rational point, and examples/ID.json for each example that is a problem.
/// It notes the paths in the settlements.
void record_settlements(const ClaimsFile& file, Settlements& settlements,
                        const std::filesystem::path& folder);

/// What a valid file of those says of its claims.
Settlements settlements_of(const ClaimFileContents& contents);

}  // namespace hlcp::detail
