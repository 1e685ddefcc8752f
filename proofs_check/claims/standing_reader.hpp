#pragma once

#include "core/io/toml.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Reads [method] and [standing]. What a file with no [method] leaves out is the default file's. `file` has
/// the file's definitions and notation, and no variables.
Standing read_standing(const TomlFile& toml, const Names& file);

/// Reads each [[case]].
std::vector<CaseText> read_cases(const TomlFile& toml, const Names& file);

}  // namespace hlcp::detail
