#pragma once

#include "experiments/report/page.hpp"
#include "experiments/report/stored_ledger.hpp"

namespace hlcp::detail {

/// Answers a referee's four questions, beside the plot of the safe step if there is one.
void add_first_screen(Page& page, const StoredLedger& ledger, const std::optional<Figure>& safe_step);

}  // namespace hlcp::detail
