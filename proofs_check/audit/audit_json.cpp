#include "proofs_check/audit/audit_json.hpp"

#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {

std::string_view name_of(StartKind kind) {
  constexpr std::array names{"given", "ones", "centred", "embedded", "interior", "infeasible"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view class_status(const std::optional<bool>& member) {
  if (!member) return "unsettled";
  return *member ? "certified" : "refuted";
}

Json json_of(const ClaimReport& report) {
  return {{"id", report.id},
          {"held", report.held},
          {"violated", report.violated},
          {"undecided", report.undecided},
          {"not_applicable", report.not_applicable},
          {"first_violation", or_null(report.first_violation)},
          {"confirmed", report.confirmed},
          {"held_by_proof", report.held_by_proof},
          {"smallest_margin", report.smallest_margin ? json_of(*report.smallest_margin) : Json()},
          {"smallest_margin_at", report.smallest_margin ? Json(report.smallest_margin_at) : Json()}};
}

Json json_of(const Step<Real>& step, const Algorithm& algorithm) {
  Json line{{"k", step.k}};
  if (algorithm.stages.size() > 1) line["stage"] = algorithm.stages[step.stage].name;
  for (const auto& field : step_scalars<Real>) {
    if (algorithm.text.infeasible_start || !field.needs_residual)
      line[field.name] = json_of(step.*field.member);
  }
  return line;
}

Json json_of(const Setup& setup, const Audit& audit, Arithmetic arithmetic) {
  const auto& [result, statistics, membership, moving_margins] = audit;
  const Algorithm& algorithm = setup.plan.algorithm;
  Json document = new_document();
  document.update({{"status", name_of(result.status)},
                   {"arith", name_of(arithmetic)},
                   {"n", result.n},
                   {"monotone", or_null(result.monotone)},
                   {"class", class_text(algorithm.text.problem_class, algorithm.kappa)},
                   {"class_status", class_status(result.in_class)},
                   {"handicap", std::isinf(result.handicap) ? Json("inf") : Json(result.handicap)},
                   {"start", setup.start ? Json(name_of(setup.start->kind)) : Json()},
                   {"iterations", result.iterations},
                   {"iteration_bound", or_null(result.iteration_bound)},
                   {"gap", result.gap ? json_of(*result.gap) : Json()},
                   {"residual", result.residual ? json_of(*result.residual) : Json()},
                   {"x", json_of(result.x)},
                   {"y", json_of(result.y)},
                   {"objective", result.objective ? json_of(*result.objective) : Json()},
                   {"artificial_vanished", or_null(result.artificial_vanished)},
                   {"within_assumptions", within(result.assumptions)}});
  for (const auto& [name, statement, holds] : result.assumptions) {
    document["assumptions"].push_back({{"name", name}, {"statement", statement}, {"holds", holds}});
  }
  const bool is_of_monotone =
      algorithm.text.problem_class == ProblemClass::monotone && !setup.monotonicity.witness;
  if (const auto& witness = is_of_monotone ? membership.witness : setup.monotonicity.witness) {
    document["monotonicity_witness"] = {{"x", exact_json(witness->x)}, {"y", exact_json(witness->y)}};
  }
  if (!membership.weights.empty()) document["class_weights"] = exact_json(membership.weights);
  if (const auto& witness = membership.witness;
      witness && algorithm.text.problem_class != ProblemClass::monotone)
    document["class_witness"] = {{"x", exact_json(witness->x)}, {"y", exact_json(witness->y)}};
  document["method"] = json_of(algorithm.text);
  document["claims"] = Json::array();
  for (const ClaimReport& report : result.claims) document["claims"].push_back(json_of(report));
  document.update({{"certificate_uses", statistics.certificate_uses},
                   {"cleared", statistics.cleared},
                   {"factorizations", statistics.factorizations},
                   {"precision_bits", statistics.precision_bits},
                   {"notes", result.notes}});
  return document;
}

}  // namespace hlcp::detail
