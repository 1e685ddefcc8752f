#include "proofs_check/audit/example.hpp"

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/auditor.hpp"

namespace hlcp::detail {

std::optional<std::size_t> check_example(const ClaimsFile& file, const Claim& claim,
                                         const Condition& hypotheses, const Setup& setup, Deadline deadline) {
  const Standing& standing = file.standing;
  if (!is_in_class(standing, setup) || !fits_step_model(standing, setup)) return std::nullopt;
  const auto holds = [&](const Condition& condition) {
    return holds_at_start(condition, setup, *setup.start);
  };
  const std::size_t first_stage = setup.plan.first_stage;
  for (const StartCondition& implied : implied_conditions(standing.algorithm, first_stage)) {
    if (implied.name == "mean" && !holds(implied.condition)) return std::nullopt;
  }
  if (!holds(hypotheses)) return std::nullopt;
  if (claim.scope == Scope::run && first_stage == 0 && holds(claim.assume)) return 0;

  // An interval audit counts a check as held only where the assumptions are proved.
  const Claim trivial{.id = claim.id,
                      .scope = claim.scope,
                      .assume = claim.assume,
                      .check = {below(0, 1)},
                      .stage = claim.stage};
  bool is_met = false;
  const Listeners listeners{.held = [&](const Claim&, const Sides&) { is_met = true; },
                            .has_enough = [&] { return is_met || is_past(deadline); }};
  const Settlements no_proofs;
  const Audit audit = run_audit(setup, file, {&trivial}, Arithmetic::interval, listeners, &no_proofs);
  if (!is_met) return std::nullopt;
  return audit.result.claims.front().smallest_margin_at;  // its margins are all 1, so this is the first
}

}  // namespace hlcp::detail
