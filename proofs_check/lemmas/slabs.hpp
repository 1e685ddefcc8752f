#pragma once

#include "proofs_check/lemmas/step_box.hpp"

namespace hlcp::detail {

/// Shows a goal that bounds one sum, or one norm from above, in terms of delta and the parameters. It halves
/// the ranges of delta and theta until a `Summation` has numbers for each slab.
std::optional<From> prove_by_slabs(Groundwork& ground, StepBox& boxes, const Comparison& goal);

}  // namespace hlcp::detail
