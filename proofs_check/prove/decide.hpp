#pragma once

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// Decides the scalar claims of a file, by id. `seconds` is the limit for each.
std::map<std::string, Decision> decide_claims(const ClaimsFile& file, double seconds = default_time_limit);

}  // namespace hlcp::detail
