#pragma once

#include "proofs_check/lemmas/step_box.hpp"

namespace hlcp::detail {

using GoalProver = std::function<std::optional<From>(const Comparison&)>;

/// Shows a bound on delta_next where delta is norm(v² - 1) and mu becomes the mean. The products are no
/// further from their mean than from their value at the centre, and that leaves a goal without the mean.
std::optional<From> prove_by_projection(Groundwork& ground, StepBox& boxes, const Comparison& goal,
                                        const GoalProver& prove);

}  // namespace hlcp::detail
