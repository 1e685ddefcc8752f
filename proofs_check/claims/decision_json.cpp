#include "proofs_check/claims/decision_json.hpp"

#include "core/arith/rational.hpp"
#include "core/io/json.hpp"

namespace hlcp::detail {

Json json_of(const Claim& claim, const Decision& decision) {
  Json witness;
  if (decision.verdict == Verdict::refuted) witness = Json::object();
  for (const auto& [name, value] : decision.point) witness[name] = value;
  if (!decision.witness_file.empty()) witness = decision.witness_file.string();
  Json variables = Json::object();
  for (const Variable& variable : claim.variables) variables[variable.name] = variable.text.text;
  Json assume = Json::array();
  for (const Source& text : claim.assume_text) assume.push_back(text.text);
  const auto number = [](const std::optional<Rational>& value) {
    return value ? Json(nearest_double(*value)) : Json();
  };
  return {
      {"id", claim.id},
      {"verdict", name_of(decision.verdict)},
      {"method", decision.method},
      {"evidence", decision.evidence ? Json(evidence_text(decision)) : Json()},
      {"certificate", decision.certificate_file.empty() ? Json() : Json(decision.certificate_file.string())},
      {"witness", witness},
      {"detail", decision.detail},
      {"found_proof", decision.found_proof.empty() ? Json() : Json(decision.found_proof)},
      {"best", or_null(claim.best)},
      {"constant", number(claim.constant)},
      {"proved_constant", number(decision.proved_constant)},
      {"refuted_constant", number(decision.refuted_constant)},
      {"scope", name_of(claim.scope)},
      {"stage", or_null(claim.stage)},
      {"about", claim.about},
      {"vars", variables},
      {"assume", assume},
      {"check", claim.check_text.text},
      {"rests_on", claim.rests_on},
      {"trusts", claim.trusts}};
}

Json json_of(const std::vector<Pasted>& formulas) {
  Json list = Json::array();
  for (const auto& [typed, read] : formulas) list.push_back({{"typed", typed}, {"read", read}});
  return list;
}

}  // namespace hlcp::detail
