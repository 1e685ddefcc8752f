#pragma once

#include "core/io/toml.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Reads [method] and [standing]. What a file with no [method] leaves out is the default file's.
Standing read_standing(const TomlFile& toml, const Definitions& definitions, std::vector<Pasted>& pasted);

/// Reads each [[case]].
std::vector<CaseText> read_cases(const TomlFile& toml);

}  // namespace hlcp::detail
