#pragma once

// The rule that proves a claim about runs, by induction over the steps. docs/induction.md has the argument.

#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Something that an induction has to show.
struct InductionPart {
  Condition assume{}, check{};
  /// The standing assumptions that are among `assume`, or that the argument needs.
  std::set<std::string> uses{};
};

/// What must hold at the start: the first invariant, and that the gap falls fast enough for the check.
/// Throws ProofGap if the rule does not fit the claim or the method.
InductionPart opening_of(const Standing& standing, const Claim& claim);

/// That the formulas of a step are defined. It must follow from the invariant with nothing about a step.
Condition existence_of_step(const Algorithm& algorithm, std::size_t stage);

/// What each step of that stage must do from its invariant: stay in the interior, keep the bound on the gap,
/// and end in the next invariant. `opening_of` must have accepted the claim.
InductionPart step_of(const Claim& claim, std::size_t stage);

/// The parts of `assume` that speak of the parameters alone.
Condition assumptions_on_parameters(const Claim& claim);

/// 1 - e, and so theta for 1 - theta.
Expr one_minus(const Expr& e);

/// A formula M with ceil(M) <= bound, and so that the least such M is not much lower.
Expr before_rounding(const Expr& bound);

}  // namespace hlcp::detail
