#include "proofs_check/checker/claim_files.hpp"

#include <fmt/format.h>

#include "core/expr/print.hpp"
#include "core/io/json_fields.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/counterexample.hpp"
#include "proofs_check/checker/lifting.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/checker/proof_json.hpp"
#include "proofs_check/claims/excerpt.hpp"
#include "proofs_check/claims/method_text.hpp"

namespace hlcp::detail {
namespace {

constexpr const char* certificate_kind = "hlcp claim certificate";
constexpr const char* counterexample_kind = "hlcp counterexample";

using Proofs = std::map<std::string, std::vector<Proof>>;

/// With a line for each claim, term and inference.
std::string laid_out(const Json& value, const std::string& indent = "") {
  const bool has_objects = value.is_array() && !value.empty() && value.front().is_structured();
  if (!has_objects && !(value.is_object() && (indent.empty() || value.contains("statements"))))
    return dump(value);
  std::vector<std::string> lines;
  for (const auto& item : value.items())
    lines.push_back((has_objects ? "" : dump(item.key()) + ": ") + laid_out(item.value(), indent + ' '));
  return fmt::format("{0}\n{2} {3}\n{2}{1}", has_objects ? '[' : '{', has_objects ? ']' : '}', indent,
                     fmt::join(lines, ",\n" + indent + ' '));
}

Json document_of(const char* kind, const Json& excerpt) {
  Json document = new_document();
  document["kind"] = kind;
  document.update(excerpt);
  return document;
}

/// The claim as it was typed, with the standing assumptions that it `uses`, and its definitions. An id may be
/// any text, so it stands in quotes.
std::string in_words(const ClaimsFile& file, const Claim& claim, const std::set<std::string>& uses = {}) {
  std::vector<std::string> given;
  given.reserve(claim.variables.size());
  for (const Variable& variable : claim.variables)
    given.push_back(variable.name + " in " + variable.text.text);
  const Algorithm& algorithm = file.standing.algorithm;
  if (uses.contains("direction"))
    given.push_back((is_full_step(algorithm) ? "the direction of " : "") + describe_steps(algorithm));
  if (uses.contains(file.standing.class_name())) {
    const ProblemClass own = algorithm.text.problem_class;
    given.push_back(fmt::format("a {} pair", own == ProblemClass::p_star ? "P*(kappa)" : class_text(own, 0)));
  }
  if (uses.contains("theta") && file.standing.fixes_theta())
    given.push_back("theta = " + algorithm.text.theta);
  if (uses.contains("tau") && file.standing.fixes_tau) given.push_back("tau = " + to_text(algorithm.tau));
  if (uses.contains("kappa") && file.standing.fixes_kappa)
    given.push_back("kappa = " + to_text(algorithm.kappa));
  for (const auto& condition : file.standing.start) {
    if (uses.contains(condition.name)) given.push_back(condition.text.text);
  }
  for (const Source& assumption : claim.assume_text) given.push_back(assumption.text);
  std::string text = fmt::format("{}: {}", dump(claim.id), claim.check_text.text);
  if (claim.constant) text += fmt::format(" with {} = {}", claim.best.value(), to_text(*claim.constant));
  if (claim.scope == Scope::run) text += " at the end of every run, for every n";
  if (claim.scope == Scope::step)
    text += fmt::format(" at every step{}, for every n",
                        claim.stage ? " of the stage " + dump(*claim.stage) : "");
  if (!given.empty()) text += fmt::format(", given {}", fmt::join(given, "; "));
  const Json definitions = excerpt_of(file, claim)["define"];
  for (auto item = definitions.begin(); item != definitions.end(); ++item)
    text += fmt::format("{} {} = {}", item == definitions.begin() ? ", where" : ";", item.key(),
                        item->get<std::string>());
  return text;
}

Proofs read_proofs(const std::string& name, const Fields& fields) {
  const ProofReader reader(fields.get("terms", Json::value_t::array), name);
  Proofs all;
  for (const Json& entry : fields.get("proofs", Json::value_t::array)) {
    const Fields proof(entry, fmt::format("{}: proof {}", name, all.size() + 1));
    const std::string id = proof.text("id");
    if (all.contains(id)) proof.fail("id", "it has a proof already");
    std::vector<Proof>& own = all[id];
    for (const Json& inferences : proof.get("statements", Json::value_t::array))
      own.push_back(reader.read(inferences, fmt::format("{}: {}: statement {}", name, id, own.size() + 1)));
  }
  return all;
}

Verification verify_proofs(const ClaimsFile& file, Proofs proofs) {
  Lifter lifter(file, [&](const Claim& claim, std::size_t i, const Statement& /*statement*/) {
    if (i >= proofs[claim.id].size()) throw ProofGap("it has no certificate");
    return std::optional(proofs[claim.id][i]);
  });
  Verification result;
  for (const Claim& claim : file.claims) {
    std::optional<std::string> flaw = "it has not as many proofs as statements";
    std::set<std::string> uses;
    if (claim.scope == Scope::scalar && proofs[claim.id].size() == 1)
      flaw = find_flaw(statement_of(claim), proofs[claim.id].front());
    if (claim.scope != Scope::scalar) {
      const Lifted& lifted = lifter.lift(claim);
      if (lifted.gap || lifted.proofs.size() == proofs[claim.id].size()) flaw = lifted.gap;
      uses = lifted.uses;
    }
    if (flaw) return {fmt::format("{}: {}", dump(claim.id), *flaw)};
    result.theorems.push_back(in_words(file, claim, uses) + '.');
  }
  if (proofs.size() != file.claims.size()) return {"a proof belongs to no claim"};
  return result;
}

Verification verify_counterexample(const ClaimsFile& file, const Fields& values) {
  const Claim& claim = file.claims.front();
  if (file.claims.size() != 1 || claim.scope != Scope::scalar) return {"a point refutes one scalar claim"};
  const Statement statement = statement_of(claim);
  Valuation point;
  std::string where;
  for (const std::string& name : statement.variables) {
    point[name] = values.number(name.c_str());
    where += fmt::format("{} {} = {}", where.empty() ? " at" : ",", name, to_text(point[name]));
  }
  const auto how = PointCheck(statement).failure(point);
  if (!how) return {fmt::format("{} is not seen to fail{}", dump(claim.id), where)};
  return {std::nullopt,
          {fmt::format("This is false: {}. It fails{}: {}.", in_words(file, claim), where, *how)}};
}

}  // namespace

std::string certificate_json(const ClaimsFile& file, const std::vector<ProvedClaim>& claims) {
  ProofWriter writer;
  std::vector<const Claim*> included;
  Json proofs = Json::array();
  for (const auto& [claim, own] : claims) {
    included.push_back(claim);
    Json statements = Json::array();
    for (const Proof& proof : *own) statements.push_back(writer.write(proof));
    proofs.push_back({{"id", claim->id}, {"statements", statements}});
  }
  Json document = document_of(certificate_kind, excerpt_with_proofs(file, included));
  document["proofs"] = std::move(proofs);
  document["terms"] = writer.terms();
  return laid_out(document) + '\n';
}

std::string counterexample_json(const ClaimsFile& file, const Claim& claim, const Valuation& point) {
  Json document = document_of(counterexample_kind, excerpt_of(file, claim));
  document["point"] = Json::object();
  for (const auto& [name, value] : point) document["point"][name] = to_text(value);
  return laid_out(document) + '\n';
}

bool is_claim_file(const Json& document) {
  const Json kind = document.value("kind", Json());
  return kind == certificate_kind || kind == counterexample_kind;
}

ClaimFileContents read_claim_file(const std::string& name, const Json& document) {
  const Fields fields(document, name);
  ClaimFileContents contents{parse_excerpt(name + " (its claims)", document)};
  if (fields.text("kind") == certificate_kind) {
    contents.proofs = read_proofs(name, fields);
    return contents;
  }
  const Fields values(fields.get("point", Json::value_t::object), name + ": point");
  Valuation& point = contents.point.emplace();
  for (const Variable& variable : contents.file.claims.front().variables)
    point[variable.name] = values.number(variable.name.c_str());
  return contents;
}

Verification verify_claim_file(const std::string& name, const Json& document) {
  require_sound_arithmetic();
  const Fields fields(document, name);
  const ClaimsFile file = parse_excerpt(name + " (its claims)", document);
  if (file.claims.empty()) throw InputError(name + ": there is no [[claim]] in it");
  if (std::ranges::any_of(file.claims, &Claim::is_open)) return {"a claim has no value for its constant"};
  if (fields.text("kind") == certificate_kind) return verify_proofs(file, read_proofs(name, fields));
  return verify_counterexample(file, {fields.get("point", Json::value_t::object), name + ": point"});
}

}  // namespace hlcp::detail
