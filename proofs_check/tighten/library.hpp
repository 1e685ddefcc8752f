#pragma once

#include <nlohmann/json_fwd.hpp>

#include "hlcp/tighten.hpp"
#include "proofs_check/tighten/bracket.hpp"

namespace hlcp::detail {

/// What `tighten` returns for a bracket. It writes the certificate and the witness, unless `folder` is empty.
TightenResult record_bracket(const Algorithm& algorithm, std::size_t min_n, const Bracket& bracket,
                             const std::filesystem::path& folder);

/// What `tighten --json` prints.
nlohmann::ordered_json json_of(const TightenResult& result);

}  // namespace hlcp::detail
