#pragma once

#include "experiments/report/page.hpp"
#include "experiments/report/stored_ledger.hpp"

namespace hlcp::detail {

/// The claims as a graph, drawn by Graphviz. Each node is a link to its card.
void add_proof_map(Page& page, const StoredLedger& ledger);

}  // namespace hlcp::detail
