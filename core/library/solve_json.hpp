#pragma once

#include <nlohmann/json_fwd.hpp>

#include "hlcp/solve.hpp"

namespace hlcp::detail {

/// What `solve --json` prints.
nlohmann::ordered_json json_of(const SolveResult& result);

}  // namespace hlcp::detail
