#include "proofs_check/claims/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "core/io/toml.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/standing_reader.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {

namespace {

const std::vector<std::string>& scope_names() {
  static const std::vector<std::string> names{"step", "run", "scalar"};
  return names;
}

const std::vector<std::string>& rule_names() {
  static const std::vector<std::string> names{"each", "sum", "norm"};
  return names;
}

bool is_empty(const Range& range) {
  if (!range.lower || !range.upper || !variables_of({*range.lower, *range.upper}).empty()) return false;
  const Relation needed = range.lower_closed && range.upper_closed ? Relation::less_equal : Relation::less;
  return compare(evaluate<Exact>(*range.lower), needed, evaluate<Exact>(*range.upper)) == Truth::no;
}

class Reader {
 public:
  explicit Reader(const Text& text) : toml_(text), file_(head(text)) {}

  ClaimsFile read() {
    const toml::table& root = toml_.root();
    for (const toml::node* node : TomlFile::list(root, "reading")) {
      const toml::table& table = toml_.table(*node);
      toml_.allow_keys(table, {"where", "text", "read"});
      file_.readings.push_back(
          {toml_.text(table, "where"), toml_.text(table, "text"), toml_.text(table, "read")});
    }
    file_.cases =
        file_.standing.has_method || root.contains("case") ? read_cases(toml_) : default_claims().cases;
    for (const toml::node* node : TomlFile::list(root, "claim"))
      file_.claims.push_back(read_claim(toml_.table(*node)));
    if (file_.claims.empty() && !file_.standing.has_method)
      throw InputError(file_.name + ": there is no [[claim]] in it");
    if (file_.standing.has_method) note_fixed_values();
    const std::vector<std::string> ids = file_.ids();
    for (const toml::node* claim : TomlFile::list(root, "claim")) {
      for (const toml::node* id : TomlFile::list(toml_.table(*claim), "rests_on"))
        static_cast<void>(toml_.choice(*id, "claim", ids));
    }
    return std::move(file_);
  }

 private:
  /// All that the claims need in order to be read.
  [[nodiscard]] ClaimsFile head(const Text& text) const {
    const toml::table& root = toml_.root();
    toml_.allow_keys(root, {"format", "title", "reading", "define", "method", "standing", "case", "claim"});
    Definitions definitions;
    if (const toml::node* node = root.get("define")) {
      for (const auto& [key, body] : toml_.table(*node)) define(key, body, definitions);
    }
    return {text.name, text.contents, read_standing(toml_, definitions), toml_.text(root, "title", text.name),
            definitions};
  }

  /// Claims are made for every kappa unless a proof cites its value, and for every tau unless they or the
  /// steps mention it.
  void note_fixed_values() {
    Standing& standing = file_.standing;
    std::vector<Expr> formulas{standing.algorithm.theta, standing.algorithm.proximity};
    for (const StageRule& stage : standing.algorithm.stages)
      formulas.insert(formulas.end(), {stage.p, stage.length, stage.shrink, stage.nu.value_or(0)});
    for (const Claim& claim : file_.claims) {
      if (claim.scope == Scope::scalar) continue;
      for (const Condition* condition : {&claim.assume, &claim.check})
        std::ranges::copy(sides(*condition), std::back_inserter(formulas));
      for (const ProofLine& line : claim.proof) {
        standing.fixes_tau = standing.fixes_tau || std::ranges::count(line.from, "tau") != 0;
        standing.fixes_kappa = standing.fixes_kappa || std::ranges::count(line.from, "kappa") != 0;
      }
    }
    standing.fixes_kappa = standing.fixes_kappa && !standing.algorithm.lacks_kappa();
    standing.fixes_tau = standing.fixes_tau || variables_of(formulas).contains("tau");
  }

  /// The key is a name, or a function with its parameters, such as "f(t, u)".
  void define(const toml::key& key, const toml::node& body, Definitions& definitions) const {
    const Source head{std::string(key.str()), toml_.name(), key.source().begin.line,
                      key.source().begin.column};
    const std::vector<Token> tokens = tokenize(head);
    Definition definition{{}, toml_.source(body)};
    std::string rebuilt(tokens.front().text);
    for (std::size_t i = 2; i < tokens.size(); i += 2) {
      if (!is_name(tokens[i].text) || std::ranges::count(definition.parameters, tokens[i].text) != 0)
        continue;
      rebuilt += fmt::format("{}{}", definition.parameters.empty() ? '(' : ',', tokens[i].text);
      definition.parameters.emplace_back(tokens[i].text);
    }
    if (!definition.parameters.empty()) rebuilt += ')';
    std::string typed;
    for (const Token& token : tokens) typed += token.text;
    const std::string_view name = tokens.front().text;
    if (!is_name(name) || typed != rebuilt)
      toml_.fail(key.source(), "define a name, or a function such as \"f(t, u)\"");
    if (is_builtin_function(name) || !definitions.emplace(name, std::move(definition)).second) {
      toml_.fail(key.source(), fmt::format("'{}' is defined already", name));
    }
  }

  [[nodiscard]] Names with_definitions(Names names, std::set<std::string>* ambiguities) const {
    names.definitions = &file_.definitions;
    names.ambiguities = ambiguities;
    return names;
  }

  Names read_variables(const toml::table& table, Claim& claim) const {
    const toml::node* vars = table.get("vars");
    if (claim.scope != Scope::scalar) {
      if (vars != nullptr) toml_.fail(vars->source(), "only a claim with scope = \"scalar\" has vars");
      return with_definitions((claim.scope == Scope::step ? step_names : run_names)(file_.standing.algorithm),
                              &claim.ambiguities);
    }
    Names names = with_definitions({}, nullptr);
    if (vars == nullptr) return names;
    const auto entries = TomlFile::in_order(toml_.table(*vars));
    // All variables hide definitions from the start, so that a name means one thing in the whole claim.
    for (const auto& entry : entries)
      names.variables.emplace(entry.first->str(), Expr::variable(std::string(entry.first->str())));
    for (const auto& [key, node] : entries) {
      const std::string name(key->str());
      if (!is_name(name) || is_builtin_function(name))
        toml_.fail(key->source(), fmt::format("'{:.40}' cannot name a variable", name));
      const Source text = toml_.source(*node);
      const Range range = parse_range(text, names);
      if (is_empty(range)) toml_.fail(node->source(), fmt::format("the range of '{}' is empty", name));
      for (const std::string& used : variables_of({range.lower.value_or(0), range.upper.value_or(0)})) {
        if (std::ranges::count(claim.variables, used, &Variable::name) == 0)
          toml_.fail(node->source(),
                     fmt::format("a range may mention only earlier variables, not '{}'", used));
      }
      claim.variables.push_back({name, text, range});
    }
    return names;
  }

  [[nodiscard]] ProofLine read_proof_line(const toml::table& table, Claim& claim) const {
    if (claim.scope != Scope::step)
      toml_.fail(table.source(), "only a claim with scope = \"step\" has a proof");
    toml_.allow_keys(table, {"rule", "show", "from", "unfold", "opaque"});
    const Names names = with_definitions(proof_names(file_.standing.algorithm), &claim.ambiguities);
    ProofLine line{.show = claim.check, .from = toml_.texts(table, "from")};
    if (const toml::node* rule = table.get("rule"))
      line.rule = static_cast<Rule>(toml_.choice(*rule, "rule", rule_names()));
    if (const toml::node* show = table.get("show"))
      line.show = parse_condition(line.show_text.emplace(toml_.source(*show)), names);
    const std::vector<std::string> defined{"r", "x_plus", "y_plus", "v_plus", "r_plus", "v_next", "r_next"};
    for (const toml::node* name : TomlFile::list(table, "unfold"))
      line.unfold.push_back(defined[toml_.choice(*name, "name", defined)]);
    for (const std::string& name : line.unfold) {
      if (const auto own = file_.definitions.find(name);
          own != file_.definitions.end() && own->second.parameters.empty())
        claim.ambiguities.insert(name_clash(name));
    }
    for (const toml::node* part : TomlFile::list(table, "opaque"))
      line.opaque.push_back(parse_expression(line.opaque_text.emplace_back(toml_.source(*part)), names));
    return line;
  }

  [[nodiscard]] Claim read_claim(const toml::table& table) const {
    toml_.allow_keys(table, {"id", "scope", "stage", "about", "vars", "assume", "check", "audit", "waives",
                             "rests_on", "trusts", "proof"});
    const toml::node& id = toml_.require(table, "id");
    Claim claim{.id = toml_.source(id).text,
                .about = toml_.text(table, "about"),
                .rests_on = toml_.texts(table, "rests_on"),
                .trusts = toml_.texts(table, "trusts")};
    if (claim.id.empty()) toml_.fail(id.source(), "the id is empty");
    if (file_.find(claim.id) != nullptr)
      toml_.fail(id.source(), fmt::format("the id '{}' is used twice", claim.id));
    claim.scope = static_cast<Scope>(toml_.choice(toml_.require(table, "scope"), "scope", scope_names()));
    if (const toml::node* node = table.get("audit")) {
      claim.audited = static_cast<Audited>(toml_.choice(*node, "value", {"always", "as-printed", "sharp"}));
    }
    if (const toml::node* node = table.get("stage")) {
      if (claim.scope != Scope::step)
        toml_.fail(node->source(), "only a claim with scope = \"step\" has a stage");
      const std::vector<StageRule>& stages = file_.standing.algorithm.stages;
      std::vector<std::string> known(stages.size());
      std::ranges::transform(stages, known.begin(), &StageRule::name);
      claim.stage = known[toml_.choice(*node, "stage", known)];
    }
    std::vector<std::string> standing{file_.standing.class_name(), "direction", "theta"};
    if (file_.standing.has_method) standing.insert(standing.end(), {"tau", "kappa"});
    for (const auto& condition : file_.standing.start) standing.push_back(condition.name);
    for (const toml::node* node : TomlFile::list(table, "waives"))
      claim.waives.push_back(standing[toml_.choice(*node, "assumption", standing)]);

    const Names names = read_variables(table, claim);
    for (const toml::node* node : TomlFile::list(table, "assume")) {
      claim.assume_text.push_back(toml_.source(*node));
      std::ranges::copy(parse_condition(claim.assume_text.back(), names), std::back_inserter(claim.assume));
    }
    claim.check_text = toml_.source(toml_.require(table, "check"));
    claim.check = parse_condition(claim.check_text, names);
    for (const toml::node* line : TomlFile::list(table, "proof"))
      claim.proof.push_back(read_proof_line(toml_.table(*line), claim));
    return claim;
  }

  TomlFile toml_;
  ClaimsFile file_;
};

std::optional<ClaimsFile> built_in(const std::string& name) {
  const auto text = find_resource(claims_resources(), name + ".toml");
  return text ? std::optional(parse_claims(*text)) : std::nullopt;
}

}  // namespace

const Claim* ClaimsFile::find(std::string_view id) const {
  const auto found = std::ranges::find(claims, id, &Claim::id);
  return found == claims.end() ? nullptr : &*found;
}

std::vector<std::string> ClaimsFile::ids() const {
  std::vector<std::string> all(claims.size());
  std::ranges::transform(claims, all.begin(), &Claim::id);
  return all;
}

bool ClaimsFile::has_own_method() const {
  return standing.has_method && contents != default_claims().contents;
}

const Algorithm& ClaimsFile::default_algorithm() const {
  return (standing.has_method ? standing : default_claims().standing).algorithm;
}

ClaimsFile parse_claims(const Text& text) { return Reader(text).read(); }

const ClaimsFile& default_claims() {
  static const ClaimsFile file = built_in("paper").value();
  return file;
}

bool is_built_in(const ClaimsFile& file) {
  return std::ranges::any_of(claims_resources(),
                             [&](const Resource& resource) { return resource.contents == file.contents; });
}

ClaimsFile load_claims(const std::filesystem::path& path) {
  if (path.empty()) return default_claims();
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) {
    if (auto file = built_in(path.string())) return std::move(*file);
  }
  return parse_claims(read_text(path));
}

std::vector<const Claim*> audited_claims(const ClaimsFile& file, bool as_printed, bool sharp) {
  std::vector<const Claim*> chosen;
  for (const Claim& claim : file.claims) {
    const bool wanted =
        claim.audited == Audited::always || (claim.audited == Audited::as_printed ? as_printed : sharp);
    if (wanted && claim.scope != Scope::scalar) chosen.push_back(&claim);
  }
  return chosen;
}

std::string_view name_of(Scope scope) { return scope_names().at(static_cast<std::size_t>(scope)); }
std::string_view name_of(Rule rule) { return rule_names().at(static_cast<std::size_t>(rule)); }

std::string describe_ambiguities(const std::set<std::string>& clauses) {
  return fmt::format("{}", fmt::join(clauses, "; and "));
}

}  // namespace hlcp::detail
