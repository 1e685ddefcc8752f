#include "proofs_check/claims/method_text.hpp"

#include <fmt/format.h>

#include "core/expr/pasted.hpp"
#include "core/expr/print.hpp"
#include "core/io/json.hpp"

namespace hlcp::detail {
namespace {

constexpr std::array<std::pair<const char*, std::string Method::*>, 7> method_keys{
    {{"kappa", &Method::kappa},
     {"proximity", &Method::proximity},
     {"domain", &Method::domain},
     {"tau", &Method::tau},
     {"theta", &Method::theta},
     {"bound", &Method::bound},
     {"zeta", &Method::zeta}}};
constexpr std::array<std::pair<const char*, std::string Stage::*>, 6> stage_keys{
    {{"p", &Stage::p},
     {"phi", &Stage::phi},
     {"step", &Stage::step},
     {"mu", &Stage::mu},
     {"nu", &Stage::nu},
     {"within", &Stage::within}}};

/// In the order of `ProblemClass`.
const std::vector<std::string>& class_names() {
  static const std::vector<std::string> names{"monotone", "skew", "P*(kappa)"};
  return names;
}

class MethodReader {
 public:
  MethodReader(const TomlFile& toml, const Names& file) : toml_(toml), file_(file) {}

  Algorithm read(const toml::table& table) {
    toml_.allow_keys(
        table, {"class", "kappa", "proximity", "domain", "tau", "theta", "bound", "start", "zeta", "stage"});
    Method method;
    if (const toml::node* node = table.get("class")) {
      method.problem_class = static_cast<ProblemClass>(toml_.choice(*node, "class", class_names()));
      place("class", *node);
    }
    if (const toml::node* node = table.get("start")) {
      method.infeasible_start = toml_.choice(*node, "start", {"feasible", "infeasible"}) == 1;
      place("start", *node);
    }
    for (const auto& [key, member] : method_keys) method.*member = formula(table, "", key);
    place("stage", table);
    for (const toml::node* node : TomlFile::list(table, "stage"))
      method.stages.push_back(read_stage(toml_.table(*node), method.stages.size() + 1));
    return Algorithm(std::move(method), std::move(origins_));
  }

 private:
  void place(const std::string& key, const toml::node& node) {
    origins_[key] = {"", toml_.name(), node.source().begin.line, node.source().begin.column};
  }

  Stage read_stage(const toml::table& table, std::size_t number) {
    toml_.allow_keys(table, {"name", "p", "phi", "step", "mu", "nu", "within"});
    const std::string own = fmt::format("stage.{}", number);
    place(own, table);
    Stage stage{toml_.text(table, "name")};
    for (const auto& [key, member] : stage_keys) stage.*member = formula(table, own + '.', key);
    return stage;
  }

  std::string formula(const toml::table& table, const std::string& prefix, const std::string& key) {
    const toml::node* node = table.get(key);
    if (node == nullptr) return "";
    const Source source = toml_.source(*node);
    if (key == "mu" && source.text == "mean") return (origins_[prefix + key] = source).text;
    std::set<std::string> ambiguities;
    Names names = names_in(key);
    names.ambiguities = &ambiguities;
    const Source& plain = origins_[prefix + key] = self_contained(source, names, key == "domain");
    if (!ambiguities.empty()) fail_at(source, 0, *ambiguities.begin());
    return plain.text;
  }

  /// Which of these names a formula may use is checked when it is read again.
  [[nodiscard]] Names names_in(const std::string& key) const {
    Names names = scalar_names({"t", "n", "theta", "tau", "kappa", "mu", "nu", "mu0", "eps"});
    const bool has_vectors = key == "proximity" || key == "domain" || key == "p";
    for (const char* name : {"v", "p"}) names.variables.emplace(name, Expr::variable(name, has_vectors));
    return in_file(std::move(names), file_);
  }

  const TomlFile& toml_;
  const Names& file_;
  Origins origins_;
};

std::string describe_stage(const Stage& stage) {
  std::string text = stage.phi.empty() ? "p = " + stage.p : "phi(t) = " + stage.phi;
  if (!stage.step.empty()) text += " and length " + stage.step;
  if (!stage.nu.empty()) text += ", to nu = " + stage.nu;
  if (!stage.mu.empty()) text += ", after which mu = " + (stage.mu == "mean" ? "x'y/n" : stage.mu);
  return text;
}

}  // namespace

Names in_file(Names variables, const Names& file) {
  variables.definitions = file.definitions;
  variables.notation = file.notation;
  variables.pasted = file.pasted;
  return variables;
}

Source self_contained(const Source& source, const Names& names, bool is_condition) {
  Source plain = as_plain(source, names);
  const auto is_defined = [&](const Token& token) { return names.definitions->contains(token.text); };
  if (std::ranges::any_of(tokenize(plain), is_defined)) {
    plain.text =
        is_condition ? to_text(parse_condition(plain, names)) : to_text(parse_expression(plain, names));
    plain.was_pasted = true;
  }
  return plain;
}

Algorithm read_method_table(const TomlFile& toml, const toml::table& table, const Names& file) {
  return MethodReader(toml, file).read(table);
}

Json json_of(const Method& method) {
  Json table{{"class", class_names().at(static_cast<std::size_t>(method.problem_class))}};
  if (method.infeasible_start) table["start"] = "infeasible";
  for (const auto& [key, member] : method_keys) {
    if (!(method.*member).empty()) table[key] = method.*member;
  }
  for (const Stage& stage : method.stages) {
    Json& entry = table["stage"].emplace_back(Json::object());
    if (!stage.name.empty()) entry["name"] = stage.name;
    for (const auto& [key, member] : stage_keys) {
      if (!(stage.*member).empty()) entry[key] = stage.*member;
    }
  }
  return table;
}

bool is_full_step(const Algorithm& algorithm) {
  const StageRule& first = algorithm.stages.front();
  if (!first.direction) return false;
  Method plain = full_step_method(first.direction->text());
  plain.stages.front().name = first.name;
  return algorithm.steps_like(Algorithm(plain));
}

std::string describe_steps(const Algorithm& algorithm) {
  const Method& method = algorithm.text;
  if (is_full_step(algorithm)) return "phi(t) = " + method.stages.front().phi;
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < method.stages.size(); ++i) {
    const std::string label =
        method.stages.size() > 1 ? "the stage " + dump(algorithm.stages[i].name) : "a step";
    parts.push_back(
        fmt::format("{}{} with {}", i > 0 ? "then " : "", label, describe_stage(method.stages[i])));
  }
  const bool is_open = method.stages.size() > 1 && variables_of({algorithm.proximity}).contains("r");
  parts.push_back(fmt::format("with delta = {}{}", method.proximity.empty() ? "norm(p)/2" : method.proximity,
                              is_open ? ", for the first stage's p" : ""));
  return fmt::format("{}{}", method.infeasible_start ? "an infeasible start; " : "", fmt::join(parts, "; "));
}

}  // namespace hlcp::detail
