#pragma once

#include "experiments/report/page.hpp"
#include "experiments/report/stored_ledger.hpp"

namespace hlcp::detail {

/// Adds what `reproduce` found, from its ledger.json and figures.json. Sections that come after it are
/// folded.
void add_ledger(Page& page, const StoredLedger& ledger, const Json& figures);

}  // namespace hlcp::detail
