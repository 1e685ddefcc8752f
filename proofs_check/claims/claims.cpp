#include "proofs_check/claims/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "core/expr/pasted.hpp"
#include "core/expr/pasted_marks.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/claims/standing_reader.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {

namespace {

const std::vector<std::string>& scope_names() {
  static const std::vector<std::string> names{"step", "run", "scalar"};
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
    for (const toml::node* node : TomlFile::list(root, "claim"))
      file_.claims.push_back(read_claim(toml_.table(*node)));
    if (file_.claims.empty() && !file_.standing.has_method)
      throw InputError(file_.name + ": there is no [[claim]] in it");
    make_definitions_plain();
    note_fixed_values(file_);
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
    toml_.allow_keys(
        root, {"format", "title", "reading", "define", "notation", "method", "standing", "case", "claim"});
    Definitions definitions;
    if (const toml::node* node = root.get("define")) {
      for (const auto& [key, body] : toml_.table(*node)) define(key, body, definitions);
    }
    journal::Notation notation;
    if (const toml::node* node = root.get("notation")) {
      for (const auto& [key, meaning] : TomlFile::in_order(toml_.table(*node))) {
        notation.add(
            {std::string(key->str()), toml_.name(), key->source().begin.line, key->source().begin.column + 1},
            toml_.source(*meaning));
      }
    }
    std::vector<Pasted> pasted;
    const Names names{.definitions = &definitions, .pasted = &pasted, .notation = &notation};
    for (auto& [name, definition] : definitions) {
      if (!is_plain(definition.body, with_parameters_of(definition, names)))
        definition.uses = std::make_shared<Definition::Uses>();
    }
    ClaimsFile file{text.name, text.contents, read_standing(toml_, names),
                    toml_.text(root, "title", text.name)};
    file.cases =
        file.standing.has_method || root.contains("case") ? read_cases(toml_, names) : default_claims().cases;
    file.definitions = std::move(definitions);
    file.pasted = std::move(pasted);
    file.notation = std::move(notation);
    return file;
  }

  /// The key is a name, or a function with its parameters, such as "f(t, u)".
  void define(const toml::key& key, const toml::node& body, Definitions& definitions) const {
    const Source head{spelled_out(key.str()), toml_.name(), key.source().begin.line,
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

  /// The names that a definition may have at a step, where a parameter is a vector if it is called like one.
  static Names with_parameters_of(const Definition& definition, Names names) {
    const Names model = model_names();
    names.variables = model.variables;
    names.dependent = model.dependent;
    // These letters are as often the parameters of a kernel function.
    for (const char* letter : {"p", "r", "b"}) names.variables.erase(letter);
    for (const std::string& parameter : definition.parameters) {
      names.variables.emplace(parameter, Expr::variable(parameter));
      names.own.insert(parameter);
    }
    return names;
  }

  /// Each pasted definition becomes what its uses made of it. One that has none is read as at a step.
  void make_definitions_plain() {
    const Names names{.definitions = &file_.definitions, .is_provisional = true, .notation = &file_.notation};
    for (const auto& [name, definition] : file_.definitions) {
      if (definition.uses && !definition.uses->reading)
        read_at_use(name, definition, with_parameters_of(definition, names));
    }
    std::vector<Pasted> pasted;
    for (auto& [name, definition] : file_.definitions) {
      if (!definition.uses) continue;
      const Source reading = std::exchange(definition.uses, nullptr)->reading.value();
      if (reading.was_pasted) pasted.push_back({definition.body.text, reading.text});
      definition.body = reading;
    }
    file_.pasted.insert(file_.pasted.begin(), pasted.begin(), pasted.end());
  }

  void read_constant(const toml::table& table, Claim& claim) const {
    const toml::node* best = table.get("best");
    if (const toml::node* node = table.get("constant")) {
      const Expr value = parse_expression(toml_.source(*node), {});
      if (best == nullptr)
        toml_.fail(node->source(), "'constant' is the value of the name that 'best' gives");
      if (!value.is_number()) toml_.fail(node->source(), "expected a rational number");
      claim.constant = value.value();
    }
    if (best == nullptr) return;
    const std::string& name = claim.best.emplace(spelled_out(toml_.source(*best).text));
    const toml::table* vars = table["vars"].as_table();
    const auto is_same = [&](const auto& entry) { return spelled_out(entry.first->str()) == name; };
    const Algorithm& algorithm = file_.standing.algorithm;
    const bool is_taken =
        claim.scope == Scope::scalar
            ? vars != nullptr && std::ranges::any_of(TomlFile::in_order(*vars), is_same)
            : model_names().variables.contains(name) || run_names(algorithm).variables.contains(name);
    if (!is_name(name) || is_builtin_function(name) || is_taken || file_.definitions.contains(name))
      toml_.fail(best->source(), fmt::format("'{:.40}' cannot name the constant: it needs a name of its own, "
                                             "and 'constant' gives it a value",
                                             name));
  }

  Names read_variables(const toml::table& table, Claim& claim) const {
    const toml::node* vars = table.get("vars");
    if (claim.scope != Scope::scalar) {
      if (vars != nullptr) toml_.fail(vars->source(), "only a claim with scope = \"scalar\" has vars");
      return names_for((claim.scope == Scope::step ? step_names : run_names)(file_.standing.algorithm), file_,
                       claim);
    }
    Names names = names_for({}, file_, claim);
    if (vars == nullptr) return names;
    const auto entries = TomlFile::in_order(toml_.table(*vars));
    // All variables hide definitions from the start, so that a name means one thing in the whole claim.
    for (const auto& entry : entries) {
      const std::string name = spelled_out(entry.first->str());
      if (!names.variables.emplace(name, Expr::variable(name)).second)
        toml_.fail(entry.first->source(), fmt::format("'{:.40}' names two variables", name));
      names.own.insert(name);
    }
    for (const auto& [key, node] : entries) {
      const std::string name = spelled_out(key->str());
      if (!is_name(name) || is_builtin_function(name))
        toml_.fail(key->source(), fmt::format("'{:.40}' cannot name a variable", name));
      const Source text = as_plain(toml_.source(*node), names);
      const Range range = parse_range(text, names);
      if (is_empty(range)) toml_.fail(node->source(), fmt::format("the range of '{}' is empty", name));
      for (const std::string& used : variables_of({range.lower.value_or(0), range.upper.value_or(0)})) {
        if (used != claim.best && std::ranges::count(claim.variables, used, &Variable::name) == 0)
          toml_.fail(node->source(),
                     fmt::format("a range may mention only earlier variables, not '{}'", used));
      }
      claim.variables.push_back({name, text, range});
    }
    return names;
  }

  [[nodiscard]] Claim read_claim(const toml::table& table) const {
    toml_.allow_keys(table, {"id", "scope", "stage", "about", "vars", "assume", "check", "audit", "waives",
                             "rests_on", "trusts", "proof", "induction", "best", "constant"});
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
      claim.stage = read_stage_name(toml_, *node, file_.standing.algorithm);
    }
    std::vector<std::string> standing{file_.standing.class_name(), "direction", "theta"};
    if (file_.standing.has_method) standing.insert(standing.end(), {"tau", "kappa"});
    for (const auto& condition : file_.standing.start) standing.push_back(condition.name);
    for (const toml::node* node : TomlFile::list(table, "waives"))
      claim.waives.push_back(standing[toml_.choice(*node, "assumption", standing)]);

    read_constant(table, claim);
    const Names names = read_variables(table, claim);
    const auto assume = [&](const Source& plain) {
      claim.assume_text.push_back(plain);
      std::ranges::copy(parse_condition(plain, names), std::back_inserter(claim.assume));
    };
    for (const toml::node* node : TomlFile::list(table, "assume"))
      assume(as_plain(toml_.source(*node), names));
    const auto [premise, conclusion] =
        as_plain_implication(toml_.source(toml_.require(table, "check")), names);
    if (premise) assume(*premise);
    claim.check_text = conclusion;
    claim.check = parse_condition(claim.check_text, names);
    if (claim.is_open() && !variables_of(sides(claim.check)).contains(*claim.best) &&
        !variables_of(sides(claim.assume)).contains(*claim.best))
      toml_.fail(table.get("best")->source(), fmt::format("the claim does not mention '{}'", *claim.best));
    read_proof(toml_, table, file_, claim);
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

bool Claim::has_proof() const { return !all_lines(*this).empty(); }

const Claim* ClaimsFile::find(std::string_view id) const {
  const auto found = std::ranges::find(claims, id, &Claim::id);
  return found == claims.end() ? nullptr : &*found;
}

std::vector<std::string> ClaimsFile::ids() const {
  std::vector<std::string> all(claims.size());
  std::ranges::transform(claims, all.begin(), &Claim::id);
  return all;
}

std::vector<Pasted> ClaimsFile::all_pasted() const {
  std::vector<Pasted> all = pasted;
  for (const Claim& claim : claims) {
    std::ranges::copy_if(claim.pasted, std::back_inserter(all), [&](const Pasted& own) {
      return std::ranges::none_of(
          all, [&](const Pasted& other) { return other.typed == own.typed && other.read == own.read; });
    });
  }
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

Claim with_constant(Claim claim, const Rational& value) {
  const Substitution values{{Expr::variable(claim.best.value()), Expr(value)}};
  claim.constant = value;
  claim.assume = substitute(claim.assume, values);
  claim.check = substitute(claim.check, values);
  for (Variable& variable : claim.variables) {
    for (std::optional<Expr>* end : {&variable.range.lower, &variable.range.upper}) {
      if (end->has_value()) *end = substitute(end->value(), values);
    }
  }
  return claim;
}

// Claims are made for every kappa unless a proof cites its value, and for every tau unless they or the steps
// mention it. A proof that is still to be found may cite either.
void note_fixed_values(ClaimsFile& file) {
  Standing& standing = file.standing;
  if (!standing.has_method) return;
  std::vector<Expr> formulas{standing.algorithm.theta, standing.algorithm.proximity};
  for (const StageRule& stage : standing.algorithm.stages)
    formulas.insert(formulas.end(), {stage.p, stage.length, stage.shrink, stage.nu.value_or(0)});
  std::set<std::string> cited;
  for (const Claim& claim : file.claims) {
    if (claim.scope == Scope::scalar) continue;
    for (const Condition* condition : {&claim.assume, &claim.check})
      std::ranges::copy(sides(*condition), std::back_inserter(formulas));
    for (const ProofLine* line : all_lines(claim)) cited.insert(line->from.begin(), line->from.end());
    if (claim.has_proof() && !claim.is_open()) continue;
    if (std::ranges::count(claim.waives, "tau") == 0) cited.insert("tau");
    if (std::ranges::count(claim.waives, "kappa") == 0 && !standing.algorithm.text.kappa.empty())
      cited.insert("kappa");
  }
  standing.fixes_kappa = cited.contains("kappa") && !standing.algorithm.lacks_kappa();
  standing.fixes_tau = cited.contains("tau") || variables_of(formulas).contains("tau");
}

std::vector<const Claim*> audited_claims(const ClaimsFile& file, bool as_printed, bool sharp) {
  std::vector<const Claim*> chosen;
  for (const Claim& claim : file.claims) {
    const bool wanted =
        claim.audited == Audited::always || (claim.audited == Audited::as_printed ? as_printed : sharp);
    if (wanted && claim.scope != Scope::scalar && !claim.is_open()) chosen.push_back(&claim);
  }
  return chosen;
}

std::string_view name_of(Scope scope) { return scope_names().at(static_cast<std::size_t>(scope)); }

std::string describe_ambiguities(const std::set<std::string>& clauses) {
  return fmt::format("{}", fmt::join(clauses, "; and "));
}

}  // namespace hlcp::detail
