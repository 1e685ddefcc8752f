#include "proofs_check/claims/excerpt.hpp"

#include <fmt/core.h>

#include "core/arith/rational.hpp"
#include "core/io/json.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {
namespace {

/// Writes formulas, and collects the definitions that they use.
class Excerpt {
 public:
  explicit Excerpt(const ClaimsFile& file) : file_(file) {}

  Json statement(const Claim& claim) {
    Json entry{{"id", claim.id}, {"scope", name_of(claim.scope)}};
    if (claim.stage) entry["stage"] = *claim.stage;
    for (const Variable& variable : claim.variables) entry["vars"][variable.name] = formula(variable.text);
    entry["assume"] = formulas(claim.assume_text);
    entry["check"] = formula(claim.check_text);
    if (claim.best) entry["best"] = *claim.best;
    if (claim.constant) entry["constant"] = to_text(*claim.constant);
    return entry;
  }

  Json with_proof(const Claim& claim) {
    Json entry = statement(claim);
    if (!claim.waives.empty()) entry["waives"] = claim.waives;
    entry.update(proof_as_json(claim));
    for (const ProofLine* line : all_lines(claim)) {
      for (const auto& text : {line->when_text, line->show_text}) formula(text.value_or(Source()));
      formulas(line->opaque_text);
    }
    for (const InductionStage& stage : claim.induction)
      formulas({stage.invariant_text, stage.gap_text.value_or(Source())});
    return entry;
  }

  Json around(const Json& claims) {
    const Standing& standing = file_.standing;
    const Method& method = standing.algorithm.text;
    Json written = Json::object();
    if (is_full_step(standing.algorithm)) written["direction"] = method.stages.front().phi;
    const auto is_foreign = [&](const StartCondition& c) {
      return !c.implied && c.text.origin != file_.name;
    };
    const bool inherited = std::ranges::any_of(standing.start, is_foreign);
    if (standing.fixes_theta()) written["theta"] = inherited ? method.theta : formula({method.theta});
    for (const auto& condition : standing.start) {
      if (!condition.implied)
        written["start"][condition.name] = inherited ? condition.text.text : formula(condition.text);
    }
    Json excerpt{{"claim", claims}, {"define", definitions_}, {"standing", written}};
    if (standing.has_method) excerpt["method"] = json_of(method);
    // A file without [standing] has the default file's, which must not come to clash with its own
    // definitions.
    const auto is_defined = [&](const auto& name) { return file_.definitions.contains(name.first); };
    if (inherited && std::ranges::any_of(start_names(standing.algorithm).variables, is_defined))
      excerpt.erase("standing");
    return excerpt;
  }

 private:
  std::string formula(const Source& text) {
    for (const Token& token : tokenize(text)) {
      const auto found = file_.definitions.find(token.text);
      if (found == file_.definitions.end()) continue;
      const std::string key = signature(found->first, found->second);
      if (definitions_.contains(key)) continue;
      definitions_[key] = found->second.body.text;
      formula(found->second.body);
    }
    return text.text;
  }

  Json formulas(const std::vector<Source>& texts) {
    Json list = Json::array();
    for (const Source& text : texts) list.push_back(formula(text));
    return list;
  }

  const ClaimsFile& file_;
  Json definitions_ = Json::object();
};

/// TOML's strings are written as JSON's are.
std::string inline_toml(const Json& value) {
  if (!value.is_structured()) return dump(value);
  std::string text;
  for (const auto& item : value.items()) {
    if (!text.empty()) text += value.is_array() && item.value().is_object() ? ",\n" : ", ";
    text += (value.is_object() ? dump(item.key()) + " = " : "") + inline_toml(item.value());
  }
  return value.is_object() ? "{" + text + "}" : "[" + text + "]";
}

bool has_null(const Json& value) {
  return value.is_null() || (value.is_structured() && std::any_of(value.begin(), value.end(), has_null));
}

}  // namespace

Json excerpt_of(const ClaimsFile& file, const Claim& claim) {
  Excerpt excerpt(file);
  return excerpt.around(excerpt.statement(claim));
}

Json excerpt_with_proofs(const ClaimsFile& file, const std::vector<const Claim*>& claims) {
  Excerpt excerpt(file);
  Json list = Json::array();
  for (const Claim* claim : claims) list.push_back(excerpt.with_proof(*claim));
  return excerpt.around(list);
}

ClaimsFile parse_excerpt(const std::string& name, const Json& excerpt) {
  std::string toml;
  for (const char* key : {"claim", "define", "method", "standing"}) {
    if (!excerpt.contains(key)) continue;
    if (has_null(excerpt[key])) throw InputError(fmt::format("{}: a value under '{}' is null", name, key));
    if (!excerpt[key].is_object() || (excerpt[key].empty() && key == std::string_view("method"))) {
      toml += fmt::format("{} = {}\n", key, inline_toml(excerpt[key]));
      continue;
    }
    for (const auto& item : excerpt[key].items())
      toml += fmt::format("{}.{} = {}\n", key, dump(item.key()), inline_toml(item.value()));
  }
  return parse_claims({name, toml});
}

}  // namespace hlcp::detail
