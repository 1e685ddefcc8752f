#pragma once

#include "experiments/report/page.hpp"
#include "experiments/report/stored_ledger.hpp"

namespace hlcp::detail {

/// The id of a claim's card in the page. It needs no escaping.
std::string anchor_of(const Json& claim);
/// Links to their cards, each in the colour of its verdict.
std::string links_to(const StoredLedger::Claims& claims);
/// Formulas, typeset and parted by commas.
std::string formula_list(const std::vector<std::string>& formulas);
/// What a claim says, and for what values.
std::string statement_html(const Json& claim);
/// A sentence on what became of a theorem in Coq, or nothing if Coq was not asked.
std::string coq_text(const Json& outcome);
bool is_accepted_by_coq(const Json& outcome);

/// A card for each claim, with the false lines first.
void add_cards(Page& page, const StoredLedger& ledger);

}  // namespace hlcp::detail
