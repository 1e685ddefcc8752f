#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

using Settlements = std::map<std::string, Settlement>;

/// Decides every claim of a file, by id; or only one, and what it cites. A claim about steps that brings no
/// proof stays undecided, as does one about runs.
Settlements decide_claims(const ClaimsFile& file, const ProverOptions& options = {},
                          const std::optional<std::string>& only = std::nullopt);

}  // namespace hlcp::detail
