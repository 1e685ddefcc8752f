#include "proofs_check/steps/refute.hpp"

#include <fmt/core.h>

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "proofs_check/audit/witness.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t longest_refuting_run = 20'000;

/// A method's formulas may rule out some n or some theta.
bool takes_steps(const Plan& plan, std::size_t n) {
  try {
    static_cast<void>(Parameters(plan, n));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::optional<Breach> breach_on(const Setup& setup, const ClaimsFile& file, const Claim& claim,
                                const std::string& description, Deadline deadline) {
  if (!setup.start || !within(check_assumptions(file.standing, setup), claim.waives)) return std::nullopt;
  const Settlements none;
  bool is_violated = false;
  const Listeners listeners{.violation = [&](const Violation&) { is_violated = true; },
                            .has_enough = [&] { return is_violated || is_past(deadline); }};
  const auto k = run_audit(setup, file, {&claim}, Arithmetic::interval, listeners, &none)
                     .result.claims.front()
                     .first_violation;
  if (!k) return std::nullopt;
  return Breach{description,
                witness_json(with_start(setup.problem, *setup.start), setup.plan, *k, &file, &claim)};
}

/// Offers each step that seems to break the claim, until one is taken.
template <std::predicate<const Trial&> Take>
bool find_breaking(const ClaimsFile& file, const Claim& claim, int searches, Deadline deadline, Take take) {
  const Algorithm& algorithm = file.standing.algorithm;
  // After an infeasible start, no step but the first can begin a run.
  if (claim.scope != Scope::step || algorithm.text.infeasible_start || algorithm.lacks_kappa()) return false;
  for (std::size_t stage = 0; stage < algorithm.stages.size(); ++stage) {
    if (!claim.covers(algorithm.stages[stage])) continue;
    StepSurvey survey(file.standing, stage, claim);
    for (const Orders& orders : searched_orders) {
      for (const bool away_from_centre : {false, true}) {
        // Many coordinates help a plain violation, but seldom a narrow one.
        if (away_from_centre && searches == 1 && orders.least >= searched_orders[2].least) break;
        const auto trial = search_states(survey, orders, searches, deadline, away_from_centre).breaking;
        if (trial && take(*trial)) return true;
      }
    }
  }
  return false;
}

}  // namespace

std::optional<Setup> prepare_trial(const Algorithm& algorithm, const Trial& trial) {
  const Plan plan{.algorithm = trial.theta ? algorithm.with({.theta = to_text(*trial.theta)}) : algorithm,
                  .max_iterations = 1,
                  .first_stage = trial.stage};
  const Problem problem = realize(trial.state, Landscape(algorithm, trial.stage), trial.scales);
  if (!takes_steps(plan, problem.q.size())) return std::nullopt;
  return prepare_run(problem, plan);
}

bool seems_to_break(const ClaimsFile& file, const Claim& claim, int searches, Deadline deadline) {
  return find_breaking(file, claim, searches, deadline, [](const Trial&) { return true; });
}

std::optional<Breach> refute_by_step(const ClaimsFile& file, const Claim& claim, int searches,
                                     Deadline deadline) {
  std::optional<Breach> breach;
  find_breaking(file, claim, searches, deadline, [&](const Trial& trial) {
    if (const auto setup = prepare_trial(file.standing.algorithm, trial))
      breach = breach_on(*setup, file, claim, "fails in one step from " + trial.description, deadline);
    if (breach) breach->trial = trial;
    return breach.has_value();
  });
  return breach;
}

std::optional<Breach> refute_by_run(const ClaimsFile& file, const Claim& claim, Deadline deadline) {
  const Algorithm& algorithm = file.standing.algorithm;
  if (algorithm.lacks_kappa()) return std::nullopt;
  const Plan plan{.algorithm = algorithm, .max_iterations = longest_refuting_run};
  // With M = 0 the pair is in every class. An infeasible start gets a solution beyond its reach too.
  const int slope = algorithm.text.problem_class == ProblemClass::skew ? 0 : 1;
  constexpr std::array<std::size_t, 4> orders{1, 4, 16, 64};
  for (const std::size_t n : orders) {
    for (const int q : {1 - slope, algorithm.text.infeasible_start ? -100'000 : 1 - slope}) {
      if (is_past(deadline)) return std::nullopt;
      if (!takes_steps(plan, n) || (q < 0 && slope == 0)) continue;
      Entries diagonal;
      for (std::size_t i = 0; i < n; ++i) diagonal.add(i, i, slope);
      Problem problem{diagonal.build(n, n), Matrix::identity(n), RationalVector(n, q)};
      if (!algorithm.text.infeasible_start) problem.x0.assign(n, 1);
      const std::string description =
          fmt::format("fails on the run of y = {}x + {} with n = {}", slope == 0 ? "0" : "", q, n);
      // A run that never ends must leave time for the larger ones.
      const Deadline end = n == orders.back() ? deadline : share_of(deadline, 0.5);
      if (auto breach = breach_on(prepare_run(problem, plan), file, claim, description, end)) return breach;
      if (!algorithm.text.infeasible_start) break;
    }
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
