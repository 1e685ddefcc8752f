#pragma once

#include "experiments/report/stored_ledger.hpp"

namespace hlcp::detail {

/// A whole LaTeX document: the refuted claims, each with its witness and its repair.
std::string errata_latex(const StoredLedger& ledger);

}  // namespace hlcp::detail
