#include "proofs_check/claims/standing_reader.hpp"

#include <fmt/core.h>

#include "core/expr/pasted.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {
namespace {

/// The default file's method, with the direction and the theta of a table [standing].
Standing without_method(const TomlFile& toml, const toml::table& table, const Names& file) {
  Method method = default_claims().standing.algorithm.text;
  std::set<std::string> ambiguities;
  const Source direction = toml.source(toml.require(table, "direction"));
  Origins origins{{"stage.1.phi", self_contained(direction, in_file(scalar_names({"t"}), file))}};
  method.stages.front().phi = origins.begin()->second.text;
  method.theta.clear();
  if (const toml::node* theta = table.get("theta")) {
    Names names = in_file(scalar_names({"n", "tau"}), file);
    names.ambiguities = &ambiguities;
    method.theta = (origins["theta"] = self_contained(toml.source(*theta), names)).text;
  }
  return {.algorithm = Algorithm(method, origins), .theta_ambiguities = ambiguities};
}

void require_agreement(const TomlFile& toml, const toml::table& table, const Algorithm& algorithm) {
  const auto direction = algorithm.direction();
  for (const auto& [key, own] :
       {std::pair{"direction", direction ? direction->text() : ""}, {"theta", algorithm.text.theta}}) {
    if (const toml::node* node = table.get(key); node != nullptr && toml.source(*node).text != own)
      toml.fail(node->source(), fmt::format("this file has a [method], so its {} belongs there", key));
  }
}

void read_start(const TomlFile& toml, const toml::table& table, const Names& file, Standing& standing) {
  for (const auto& [key, node] : TomlFile::in_order(table)) {
    StartCondition added{std::string(key->str()), toml.source(*node), {}};
    constexpr std::array reserved{"class", "monotone", "skew", "direction", "theta",
                                  "tau",   "kappa",    "mu",   "mean"};
    if (standing.has_method && std::ranges::count(reserved, added.name) != 0)
      toml.fail(key->source(),
                fmt::format("'{}' names a fact of the method; choose another name", added.name));
    Names names = in_file(start_names(standing.algorithm), file);
    names.ambiguities = &added.ambiguities;
    added.text = as_plain(added.text, names);
    added.condition = parse_condition(added.text, names);
    standing.start.push_back(std::move(added));
  }
}

}  // namespace

Standing read_standing(const TomlFile& toml, const Names& file) {
  const toml::node* method = toml.root().get("method");
  const toml::node* node = toml.root().get("standing");
  if (method == nullptr && node == nullptr) {
    Standing inherited = default_claims().standing;
    inherited.has_method = false;
    return inherited;
  }
  const toml::table none;
  const toml::table& table = node != nullptr ? toml.table(*node) : none;
  toml.allow_keys(table, {"direction", "theta", "start"});
  Standing standing = method != nullptr ? Standing{read_method_table(toml, toml.table(*method), file), true}
                                        : without_method(toml, table, file);
  if (const toml::node* start = table.get("start")) read_start(toml, toml.table(*start), file, standing);
  if (standing.has_method) {
    require_agreement(toml, table, standing.algorithm);
    std::ranges::copy(implied_conditions(standing.algorithm, 0), std::back_inserter(standing.start));
  }
  return standing;
}

std::vector<CaseText> read_cases(const TomlFile& toml, const Names& file) {
  std::vector<CaseText> cases;
  for (const toml::node* node : TomlFile::list(toml.root(), "case")) {
    const toml::table& table = toml.table(*node);
    toml.allow_keys(table, {"name", "family", "n", "x0", "theta", "max_iter"});
    const toml::node& name = toml.require(table, "name");
    CaseText added{toml.source(name), toml.text(table, "family"),
                   toml.count(toml.require(table, "n"), "n", 1)};
    if (std::ranges::any_of(cases, [&](const CaseText& other) { return other.name.text == added.name.text; }))
      toml.fail(name.source(), "this name is used twice");
    for (const toml::node* entry : TomlFile::list(table, "x0")) {
      const Expr value = parse_expression(toml.source(*entry), {});
      if (!value.is_number()) toml.fail(entry->source(), "expected a rational number");
      added.x0.push_back(value.value());
    }
    if (const toml::node* theta = table.get("theta")) {
      const Names parameters = scalar_names({"n", "tau", "kappa"});
      const Source formula = self_contained(toml.source(*theta), in_file(parameters, file));
      parse_expression(formula, parameters);
      added.theta = formula.text;
    }
    if (const toml::node* limit = table.get("max_iter"))
      added.max_iterations = toml.count(*limit, "max_iter");
    cases.push_back(std::move(added));
  }
  return cases;
}

}  // namespace hlcp::detail
