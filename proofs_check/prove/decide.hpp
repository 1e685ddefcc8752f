#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// Decides, by id, the scalar claims of a file and the step claims that bring a proof. `seconds` is the limit
/// for each.
std::map<std::string, Decision> decide_claims(const ClaimsFile& file, double seconds = default_time_limit,
                                              const std::optional<std::string>& only = std::nullopt);

}  // namespace hlcp::detail
