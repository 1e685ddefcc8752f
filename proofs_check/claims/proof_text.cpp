#include "proofs_check/claims/proof_text.hpp"

#include <fmt/format.h>

#include "core/expr/pasted.hpp"
#include "core/io/json.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {
namespace {

const std::vector<std::string>& rule_names() {
  static const std::vector<std::string> names{"each", "sum", "norm", "cases"};
  return names;
}

class ProofTextReader {
 public:
  ProofTextReader(const TomlFile& toml, const ClaimsFile& file, Claim& claim)
      : toml_(toml), file_(file), algorithm_(file.standing.algorithm), claim_(claim) {}

  std::vector<ProofLine> lines(const toml::table& table) {
    std::vector<ProofLine> all;
    for (const toml::node* node : TomlFile::list(table, "proof")) all.push_back(line(toml_.table(*node)));
    return all;
  }

  InductionStage stage(const toml::table& table) {
    toml_.allow_keys(table, {"invariant", "gap", "proof"});
    const Names names = names_for(start_names(algorithm_), file_, claim_);
    InductionStage result{as_plain(toml_.source(toml_.require(table, "invariant")), names)};
    result.invariant = parse_condition(result.invariant_text, names);
    if (const toml::node* gap = table.get("gap")) {
      const Names parameters = names_for(with_parameters(algorithm_, {}), file_, claim_);
      result.gap =
          parse_expression(result.gap_text.emplace(as_plain(toml_.source(*gap), parameters)), parameters);
    }
    result.proof = lines(table);
    return result;
  }

 private:
  ProofLine line(const toml::table& table) {
    if (claim_.scope == Scope::scalar)
      toml_.fail(table.source(), "only a claim about steps or runs has a proof");
    toml_.allow_keys(table, {"rule", "stage", "when", "show", "from", "unfold", "opaque"});
    const Names names = names_for(proof_names(algorithm_), file_, claim_);
    const auto plain = [&](const toml::node& node) { return as_plain(toml_.source(node), names); };
    ProofLine result{.from = toml_.texts(table, "from")};
    if (const toml::node* rule = table.get("rule"))
      result.rule = static_cast<Rule>(toml_.choice(*rule, "rule", rule_names()));
    if (const toml::node* stage = table.get("stage"))
      result.stage = read_stage_name(toml_, *stage, algorithm_);
    if (const toml::node* when = table.get("when"))
      result.when = parse_condition(result.when_text.emplace(plain(*when)), names);
    if (const toml::node* show = table.get("show"))
      result.show = parse_condition(result.show_text.emplace(plain(*show)), names);
    const std::vector<std::string> defined{"r", "x_plus", "y_plus", "v_plus", "r_plus", "v_next", "r_next"};
    for (const toml::node* name : TomlFile::list(table, "unfold"))
      result.unfold.push_back(defined[toml_.choice(*name, "name", defined)]);
    for (const std::string& name : result.unfold) {
      if (const auto own = file_.definitions.find(name);
          own != file_.definitions.end() && own->second.parameters.empty())
        claim_.ambiguities.insert(name_clash(name));
    }
    for (const toml::node* part : TomlFile::list(table, "opaque"))
      result.opaque.push_back(parse_expression(result.opaque_text.emplace_back(plain(*part)), names));
    return result;
  }

  const TomlFile& toml_;
  const ClaimsFile& file_;
  const Algorithm& algorithm_;
  Claim& claim_;
};

Json json_of(const std::vector<ProofLine>& proof) {
  Json lines = Json::array();
  for (const ProofLine& line : proof) {
    Json& written = lines.emplace_back(Json{{"rule", name_of(line.rule)}});
    if (line.stage) written["stage"] = *line.stage;
    if (line.when_text) written["when"] = line.when_text->text;
    if (line.show_text) written["show"] = line.show_text->text;
    if (!line.from.empty()) written["from"] = line.from;
    if (!line.unfold.empty()) written["unfold"] = line.unfold;
    for (const Source& part : line.opaque_text) written["opaque"].push_back(part.text);
  }
  return lines;
}

/// TOML's strings are written as JSON's are. The number of a line needs no quotes.
std::string toml_value(const Json& value, bool cites) {
  if (!value.is_array()) {
    const std::string text = value.get<std::string>();
    const bool is_count = !text.empty() && text.size() < 9 && text.front() != '0' &&
                          text.find_first_not_of("0123456789") == std::string::npos;
    return cites && is_count ? text : dump(value);
  }
  std::vector<std::string> members;
  for (const Json& member : value) members.push_back(toml_value(member, cites));
  return fmt::format("[{}]", fmt::join(members, ", "));
}

std::string toml_of(const std::vector<ProofLine>& proof) {
  if (proof.empty()) return "";
  std::string text = "proof = [\n";
  std::size_t number = 0;
  for (const Json& line : json_of(proof)) {
    std::vector<std::string> entries;
    for (const auto& item : line.items()) {
      if (item.key() != "rule" || item.value() != "each" || line.size() == 1)
        entries.push_back(item.key() + " = " + toml_value(item.value(), item.key() == "from"));
    }
    text += fmt::format("  {{ {} }},{}\n", fmt::join(entries, ", "),
                        proof.size() > 3 ? fmt::format("  # {}", ++number) : "");
  }
  return text + "]\n";
}

}  // namespace

std::string_view name_of(Rule rule) { return rule_names().at(static_cast<std::size_t>(rule)); }

std::string read_stage_name(const TomlFile& toml, const toml::node& node, const Algorithm& algorithm) {
  std::vector<std::string> known(algorithm.stages.size());
  std::ranges::transform(algorithm.stages, known.begin(), &StageRule::name);
  return known[toml.choice(node, "stage", known)];
}

Names names_for(Names names, const ClaimsFile& file, Claim& claim) {
  names.definitions = &file.definitions;
  names.notation = &file.notation;
  for (const auto& [name, is_vector, meaning] : yielding_names) {
    const bool is_free =
        !names.variables.contains(name) && !file.definitions.contains(name) && claim.best != name;
    if (!names.variables.contains("dx") || !is_free) continue;
    add_dependent(names, name, is_vector);
    names.yielding.emplace(name, meaning);
  }
  names.ambiguities = claim.scope == Scope::scalar ? nullptr : &claim.ambiguities;
  names.pasted = &claim.pasted;
  names.derivatives = &claim.derivatives;
  if (claim.best) {
    names.variables.emplace(*claim.best,
                            claim.constant ? Expr(*claim.constant) : Expr::variable(*claim.best));
    names.own.insert(*claim.best);
  }
  return names;
}

void read_proof(const TomlFile& toml, const toml::table& table, const ClaimsFile& file, Claim& claim) {
  ProofTextReader reader(toml, file, claim);
  claim.proof = reader.lines(table);
  claim.induction.clear();
  for (const toml::node* node : TomlFile::list(table, "induction")) {
    if (claim.scope != Scope::run)
      toml.fail(node->source(), "only a claim with scope = \"run\" has an induction");
    claim.induction.push_back(reader.stage(toml.table(*node)));
  }
  if (claim.scope == Scope::run && !claim.proof.empty() && claim.induction.empty())
    toml.fail(table.source(), "the proof of a claim about runs needs an induction");
  if (claim.is_open() && claim.has_proof())
    toml.fail(table.source(),
              fmt::format("a proof is for one value of '{}'; give it as 'constant'", *claim.best));
}

Json proof_as_json(const Claim& claim) {
  Json keys = Json::object();
  if (!claim.proof.empty()) keys["proof"] = json_of(claim.proof);
  for (const InductionStage& stage : claim.induction) {
    Json& table = keys["induction"].emplace_back(Json{{"invariant", stage.invariant_text.text}});
    if (stage.gap_text) table["gap"] = stage.gap_text->text;
    table["proof"] = json_of(stage.proof);
  }
  return keys;
}

std::string proof_as_toml(const Claim& claim) {
  std::string text = toml_of(claim.proof);
  for (const InductionStage& stage : claim.induction) {
    text += fmt::format("[[claim.induction]]\ninvariant = {}\n", dump(stage.invariant_text.text));
    if (stage.gap_text) text += fmt::format("gap = {}\n", dump(stage.gap_text->text));
    text += toml_of(stage.proof);
  }
  return text;
}

std::vector<const ProofLine*> all_lines(const Claim& claim) {
  std::vector<const ProofLine*> all;
  const auto add = [&](const std::vector<ProofLine>& proof) {
    for (const ProofLine& line : proof) all.push_back(&line);
  };
  add(claim.proof);
  for (const InductionStage& stage : claim.induction) add(stage.proof);
  return all;
}

}  // namespace hlcp::detail
