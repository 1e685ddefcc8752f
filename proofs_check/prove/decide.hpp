#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

using Settlements = std::map<std::string, Settlement>;

/// Decides every claim of a file, by id; or only one, and what it cites. A claim about steps or runs that
/// brings no proof stays undecided.
Settlements decide_claims(const ClaimsFile& file, const ProverOptions& options = {},
                          const std::optional<std::string>& only = std::nullopt);

/// Gets each decision as it is reached, on any thread, and may add to it.
using OnDecision = std::function<void(const Claim&, Settlement&)>;

/// Those claims, which are in the names of the file, and what they cite. A cited claim that is `known` as
/// proved, from an earlier call for this file, is not decided again.
Settlements decide_claims(const ClaimsFile& file, const std::vector<const Claim*>& claims,
                          const ProverOptions& options, const Settlements& known = {},
                          const OnDecision& on_decision = {});

}  // namespace hlcp::detail
