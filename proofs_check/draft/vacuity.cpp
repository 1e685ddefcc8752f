#include "proofs_check/draft/vacuity.hpp"

#include <fmt/format.h>

#include "core/expr/exact_point.hpp"
#include "core/expr/print.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/hypotheses.hpp"
#include "proofs_check/prove/find_point.hpp"
#include "proofs_check/steps/find_example.hpp"

namespace hlcp::detail {
namespace {

void settle_scalar_vacuity(const Claim& claim, const ProverOptions& options, Settlement& settlement) {
  const Statement vacuity = vacuity_of(claim);
  const Settlement found = find_point(vacuity.variables, vacuity.hypotheses, options, after(options.seconds));
  if (found.counterexample && is_example(claim, *found.counterexample)) {
    settlement.vacuous = false;
    for (const std::string& name : vacuity.variables)
      settlement.example.emplace_back(name, to_text(found.counterexample->at(name)));
  } else if (found.evidence == Evidence::certificate) {
    settlement.vacuous = true;
    settlement.detail = "vacuous: no point meets the ranges and assumptions";
  }
}

/// One number if all entries are equal, and else such as "(0.9 [3 times], 1.2)".
std::string entries_text(const RationalVector& entries) {
  std::vector<std::string> groups;
  for (auto first = entries.begin(); first != entries.end();) {
    const auto last =
        std::find_if(first, entries.end(), [&](const Rational& entry) { return entry != *first; });
    if (last - first == std::ssize(entries)) return to_text(*first);
    groups.push_back(to_text(*first) + (last - first > 1 ? fmt::format(" [{} times]", last - first) : ""));
    first = last;
  }
  return fmt::format("({})", fmt::join(groups, ", "));
}

Assignment values_of(const Example& example, const Claim& claim) {
  const Setup& setup = example.setup;
  const Algorithm& algorithm = setup.plan.algorithm;
  const Start& start = setup.start.value();
  const auto text = [](const Expr& value) { return to_text(value_at(value, {})); };
  Assignment values{{"n", std::to_string(start.point.x.size())},
                    {"theta", text(setup.parameters.theta)},
                    {"tau", text(setup.parameters.tau)}};
  if (algorithm.text.problem_class == ProblemClass::p_star)
    values.emplace_back("kappa", text(Expr(algorithm.kappa)));
  values.insert(values.end(), {{"eps", setup.plan.eps},
                               {"mu0", to_text(start.mu)},
                               {"x0", entries_text(start.point.x)},
                               {"y0", entries_text(start.point.y)}});
  if (setup.plan.first_stage != 0)
    values.emplace_back("first_stage", setup.stages()[setup.plan.first_stage].name);
  if (claim.scope == Scope::step) values.emplace_back("k", std::to_string(example.k));
  if (!example.equation.empty()) values.emplace_back("problem", example.equation);
  return values;
}

bool has_certificate(const std::vector<Statement>& alternatives, Deadline deadline) {
  return std::ranges::any_of(alternatives, [&](const Statement& statement) {
    const auto proof = is_past(deadline) ? std::nullopt : propose_proof(statement, share_of(deadline, 0.3));
    return proof && !find_flaw(statement, *proof);
  });
}

}  // namespace

void settle_vacuity(const ClaimsFile& file, const Claim& claim, const ProverOptions& options,
                    Settlement& settlement) {
  if (claim.scope == Scope::scalar) return settle_scalar_vacuity(claim, options, settlement);
  const auto hypotheses = standing_hypotheses(file.standing, claim, settlement.uses);
  if (!hypotheses) return;
  if (const auto example = find_example(file, claim, *hypotheses, options, after(options.seconds))) {
    const Setup& setup = example->setup;
    settlement.vacuous = false;
    settlement.example = values_of(*example, claim);
    settlement.example_problem = witness_json(with_start(setup.problem, *setup.start), setup.plan,
                                              std::max<std::size_t>(example->k, 1), &file, &claim);
    return;
  }
  const Deadline deadline = after(options.seconds);
  if (std::ranges::all_of(vacuity_of(file.standing, claim, *hypotheses), [&](const auto& alternatives) {
        return has_certificate(alternatives, deadline);
      })) {
    settlement.vacuous = true;
    settlement.detail =
        fmt::format("vacuous: no {} meets the assumptions", claim.scope == Scope::run ? "start" : "step");
  }
}

}  // namespace hlcp::detail
