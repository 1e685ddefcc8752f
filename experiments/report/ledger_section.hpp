#pragma once

#include "core/io/json.hpp"
#include "experiments/report/page.hpp"

namespace hlcp::detail {

/// Adds what `reproduce` found, from its ledger.json and figures.json.
void add_ledger(Page& page, const Json& ledger, const Json& figures);

}  // namespace hlcp::detail
