#pragma once

#include "experiments/report/figure.hpp"
#include "experiments/reproduce/ledger.hpp"

namespace hlcp::detail {

/// The figures of `reproduce` that need computing: a traced run, the safe step by n, and the lemmas' sides.
std::vector<Figure> ledger_figures(const Ledger& ledger);

}  // namespace hlcp::detail
