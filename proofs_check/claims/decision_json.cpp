#include "proofs_check/claims/decision_json.hpp"

#include "core/arith/rational.hpp"
#include "core/io/json.hpp"

namespace hlcp::detail {

ClaimVerdict verdict_of(const Claim& claim, const Decision& decision) {
  ClaimText text{claim.check_text.text,
                 {},
                 {},
                 claim.best,
                 claim.constant,
                 claim.id,
                 std::string(name_of(claim.scope)),
                 claim.stage,
                 claim.about,
                 claim.rests_on,
                 claim.trusts};
  for (const Variable& variable : claim.variables) text.vars.emplace_back(variable.name, variable.text.text);
  for (const Source& assumption : claim.assume_text) text.assume.push_back(assumption.text);
  return {decision, text};
}

Json json_of(const ClaimVerdict& decision) {
  const ClaimText& claim = decision.claim;
  Json witness;
  if (decision.verdict == Verdict::refuted) witness = Json::object();
  for (const auto& [name, value] : decision.point) witness[name] = value;
  if (!decision.witness_file.empty()) witness = decision.witness_file.string();
  Json example = decision.vacuous == false ? Json::object() : Json();
  for (const auto& [name, value] : decision.example) example[name] = value;
  const auto path = [](const std::filesystem::path& file) {
    return file.empty() ? Json() : Json(file.string());
  };
  Json variables = Json::object();
  for (const auto& [name, range] : claim.vars) variables[name] = range;
  const auto number = [](const std::optional<Rational>& value) {
    return value ? Json(nearest_double(*value)) : Json();
  };
  return {{"id", claim.id},
          {"verdict", name_of(decision.verdict)},
          {"method", decision.method},
          {"evidence", decision.evidence ? Json(evidence_text(decision)) : Json()},
          {"certificate", path(decision.certificate_file)},
          {"witness", witness},
          {"detail", decision.detail},
          {"vacuous", or_null(decision.vacuous)},
          {"example", example},
          {"example_file", path(decision.example_file)},
          {"found_proof", decision.found_proof.empty() ? Json() : Json(decision.found_proof)},
          {"best", or_null(claim.best)},
          {"constant", number(claim.constant)},
          {"proved_constant", number(decision.proved_constant)},
          {"refuted_constant", number(decision.refuted_constant)},
          {"scope", claim.scope},
          {"stage", or_null(claim.stage)},
          {"about", claim.about},
          {"vars", variables},
          {"assume", claim.assume},
          {"check", claim.check},
          {"rests_on", claim.rests_on},
          {"trusts", claim.trusts}};
}

Json json_of(const std::vector<Pasted>& formulas) {
  Json list = Json::array();
  for (const auto& [typed, read] : formulas) list.push_back({{"typed", typed}, {"read", read}});
  return list;
}

}  // namespace hlcp::detail
