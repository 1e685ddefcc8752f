#include "proofs_check/checker/hypotheses.hpp"

#include "proofs_check/checker/counterexample.hpp"
#include "proofs_check/checker/derivation.hpp"
#include "proofs_check/checker/induction.hpp"

namespace hlcp::detail {
namespace {

bool is_waived(const Claim& claim, const std::string& name) {
  return std::ranges::count(claim.waives, name) != 0;
}

/// What the class and the mean say of a step of that stage, unless the claim waives them.
Condition axioms_at(const Standing& standing, const Claim& claim, std::size_t stage) {
  const Algorithm& algorithm = standing.algorithm;
  std::vector<std::string> names;
  if (!algorithm.stages[stage].nu) names = {"class", "skew"};
  if (algorithm.follows_mean(stage)) names.emplace_back("mean");
  Condition facts;
  for (const std::string& name : names) {
    if (const Axiom axiom = step_axiom(standing, stage, name); !is_waived(claim, axiom.uses))
      facts.push_back(axiom.fact);
  }
  return facts;
}

}  // namespace

Condition standing_on_parameters(const Standing& standing,
                                 const std::function<bool(const std::string&)>& is_wanted) {
  Condition all;
  for (const StartCondition& start : standing.start) {
    if (is_wanted(start.name) && is_about_parameters(start.condition))
      std::ranges::copy(start.condition, std::back_inserter(all));
  }
  for (const std::string name : {"kappa", "tau", "theta"}) {
    if (const auto value = standing_value(standing, name); value && is_wanted(name))
      all.push_back(equals(Expr::variable(name), *value));
  }
  return all;
}

std::optional<Condition> standing_hypotheses(const Standing& standing, const Claim& claim,
                                             const std::set<std::string>& uses) {
  if (!standing.theta_ambiguities.empty() && !is_waived(claim, "theta")) return std::nullopt;
  Condition all = standing_on_parameters(standing, [&](const std::string& name) {
    return !is_waived(claim, name) && (name != "kappa" || !standing.has_method || uses.contains(name));
  });
  for (const StartCondition& start : standing.start) {
    const bool is_of_start = !is_about_parameters(start.condition);
    if (is_waived(claim, start.name) || (is_of_start && claim.scope == Scope::step)) continue;
    if (!start.ambiguities.empty()) return std::nullopt;
    if (is_of_start) std::ranges::copy(start.condition, std::back_inserter(all));
  }
  return all;
}

Statement vacuity_of(const Claim& claim) {
  Statement statement = statement_of(claim);
  statement.conclusion = {below(1, 0)};
  statement.presumes_defined = true;
  return statement;
}

std::vector<std::vector<Statement>> vacuity_of(const Standing& standing, const Claim& claim,
                                               const Condition& hypotheses) {
  const bool of_runs = claim.scope == Scope::run;
  const std::vector<StageRule>& stages = standing.algorithm.stages;
  std::vector<std::vector<Statement>> all;
  for (std::size_t stage = 0; stage < (of_runs ? 1 : stages.size()); ++stage) {
    if (!claim.covers(stages[stage])) continue;
    Condition assumed = of_runs ? assumptions_on_parameters(claim) : claim.assume;
    std::ranges::copy(hypotheses, std::back_inserter(assumed));
    if (!of_runs) std::ranges::copy(axioms_at(standing, claim, stage), std::back_inserter(assumed));
    const StepModel model(standing.algorithm, stage);
    all.push_back(Derivation({&standing, stage, &model, {}, {}, of_runs}, assumed).contradictions());
  }
  return all;
}

bool is_example(const Claim& claim, const Valuation& point) {
  const Statement vacuity = vacuity_of(claim);
  return std::ranges::all_of(vacuity.variables,
                             [&](const std::string& name) { return point.contains(name); }) &&
         PointCheck(vacuity).failure(point);
}

}  // namespace hlcp::detail
