#pragma once

#include "experiments/report/stored_ledger.hpp"

namespace hlcp::detail {

/// The conclusion and the claims that are not proved, in about one screen of a terminal of that width.
void print_findings(const StoredLedger& ledger, std::size_t width);

}  // namespace hlcp::detail
