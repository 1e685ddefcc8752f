#include "experiments/suites/suite.hpp"

#include <fmt/core.h>
#include <glob.h>

#include "core/io/results.hpp"
#include "core/io/toml.hpp"
#include "core/method/setup.hpp"
#include "experiments/families/families.hpp"
#include "experiments/suites/digest.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_runs = 1'000'000'000;

std::size_t length_of(const Json& axis) {
  return axis.contains("values") ? axis["values"].size() : axis.at("count").get<std::size_t>();
}

/// The paths that match a pattern, as it spells them, in an order that no locale changes.
std::vector<std::string> matches(const fs::path& base, const std::string& pattern) {
  std::error_code ignored;
  if (fs::exists(base / pattern, ignored)) return {pattern};
  const std::string prefix = fs::path(pattern).is_absolute() ? "" : (base / "").string();
  std::string escaped;
  for (const char c : prefix)
    escaped += std::string_view("*?[\\").find(c) == std::string_view::npos ? std::string(1, c)
                                                                           : std::string{'\\', c};
  glob_t found{};
  std::vector<std::string> paths;
  if (glob((escaped + pattern).c_str(), GLOB_NOSORT, nullptr, &found) == 0) {
    for (const char* path : std::span(found.gl_pathv, found.gl_pathc))
      paths.emplace_back(path + prefix.size());
  }
  globfree(&found);
  std::ranges::sort(paths);
  return paths;
}

class SuiteReader {
 public:
  SuiteReader(const Text& text, fs::path base)
      : toml_(text), suite_{text.name, sha256(text.contents), std::move(base), Grid(Json::array()), {}} {}

  Suite read() {
    toml_.allow_keys(toml_.root(), {"format", "experiment"});
    Json experiments = Json::array();
    for (const toml::node* node : TomlFile::list(toml_.root(), "experiment"))
      experiments.push_back(read_experiment(toml_.table(*node)));
    if (experiments.empty()) throw InputError(toml_.name() + ": there is no [[experiment]] in it");
    try {
      suite_.grid = Grid(std::move(experiments));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", toml_.name(), error.what()));
    }
    return std::move(suite_);
  }

 private:
  /// An axis with value(node) for each member of a list; `otherwise` if the key is missing.
  template <std::invocable<const toml::node&> Value>
  Json axis(const toml::table& table, const char* key, const Json& otherwise, Value value) const {
    Json values = Json::array();
    for (const toml::node* node : TomlFile::list(table, key)) values.push_back(value(*node));
    if (values.empty() && table.contains(key)) toml_.fail(table.get(key)->source(), "the list is empty");
    if (values.empty()) values.push_back(otherwise);
    return {{"key", key}, {"values", std::move(values)}};
  }

  [[nodiscard]] Json whole_numbers(const toml::table& table, const char* key, std::size_t least,
                                   const Json& otherwise) const {
    const toml::table* range = table[key].as_table();
    if (range == nullptr)
      return axis(table, key, otherwise,
                  [&](const toml::node& node) { return toml_.count(node, key, least); });
    toml_.allow_keys(*range, {"from", "to"});
    const std::size_t from = toml_.count(toml_.require(*range, "from"), "from", least);
    return {{"key", key},
            {"from", from},
            {"count", toml_.count(toml_.require(*range, "to"), "to", from) - from + 1}};
  }

  /// A mistake in a formula stops the suite here. A value that fails only at some n becomes a row.
  [[nodiscard]] Json formulas(const toml::table& table, const char* key, const Json& otherwise,
                              const std::vector<std::string>& variables) const {
    return axis(table, key, otherwise, [&](const toml::node& node) {
      const Source source = toml_.source(node);
      parse_expression(source, scalar_names(variables));
      return source.text;
    });
  }

  [[nodiscard]] Json names(const toml::table& table, const char* key, const std::vector<std::string>& known,
                           const Json& otherwise) const {
    return axis(table, key, otherwise,
                [&](const toml::node& node) { return known[toml_.choice(node, key, known)]; });
  }

  [[nodiscard]] Json problems(const toml::table& table) const {
    if (table.contains("family") == table.contains("files"))
      toml_.fail(table.source(), "an experiment needs either 'family' or 'files'");
    if (table.contains("family")) {
      static_cast<void>(toml_.require(table, "n"));
      return Json::array({names(table, "family", family_names(), nullptr),
                          whole_numbers(table, "n", 1, nullptr), whole_numbers(table, "rank", 0, nullptr)});
    }
    for (const char* key : {"n", "rank", "seed"}) {
      if (table.contains(key))
        toml_.fail(table.get(key)->source(), fmt::format("'{}' goes with 'family', not with 'files'", key));
    }
    Json files = Json::array();
    for (const toml::node* node : TomlFile::list(table, "files")) {
      const std::string pattern = toml_.source(*node).text;
      std::vector<std::string> found = matches(suite_.base, pattern);
      std::error_code ignored;
      if (found.empty() && pattern.find_first_of("*?[") == std::string::npos)
        found = {pattern};  // its runs fail, each as a row
      if (found.empty())
        toml_.fail(node->source(),
                   fmt::format("no file matches '{}' in {}", pattern,
                               fs::absolute(suite_.base / ".", ignored).lexically_normal().string()));
      for (const std::string& path : found)
        files.push_back({{"path", path}, {"sha256", sha256_of_input(suite_.base / path)}});
    }
    if (files.empty()) toml_.fail(table.get("files")->source(), "the list is empty");
    return Json::array({{{"key", "file"}, {"values", files}}});
  }

  std::string read_claims(const toml::table& table) {
    const std::string name = toml_.text(table, "claims");
    std::error_code ignored;
    ClaimsFile file = load_claims(
        !name.empty() && fs::exists(suite_.base / name, ignored) ? suite_.base / name : fs::path(name));
    std::string digest = sha256(file.contents);
    suite_.claims.emplace(digest, std::move(file));
    return digest;
  }

  [[nodiscard]] bool flag(const toml::table& table, const char* key) const {
    const toml::node* node = table.get(key);
    if (node != nullptr && !node->is_boolean()) toml_.fail(node->source(), "expected true or false");
    return node != nullptr && node->value_or(false);
  }

  /// Each value must suit the method.
  [[nodiscard]] Json values_of(const toml::table& table, const char* key, const Algorithm& algorithm,
                               std::optional<std::string> Overrides::*member) const {
    return axis(table, key, nullptr, [&](const toml::node& node) {
      Overrides overrides;
      overrides.*member = toml_.source(node).text;
      try {
        static_cast<void>(algorithm.with(overrides));
      } catch (const InputError& error) {
        const std::string_view cause = error.what();
        toml_.fail(node.source(), cause.starts_with("--") ? cause.substr(cause.find(": ") + 2) : cause);
      }
      return toml_.source(node).text;
    });
  }

  /// The axes that a method gives the defaults of. That of kappa is there only if the table has the key.
  void add_method_axes(const toml::table& table, const Algorithm& algorithm, bool tightens,
                       Json& axes) const {
    const Method& method = algorithm.text;
    const RunOptions defaults;
    const auto direction = algorithm.direction();
    const auto with_kappa = [&](std::vector<std::string> variables) {
      if (method.problem_class == ProblemClass::p_star || table.contains("kappa"))
        variables.emplace_back("kappa");
      return variables;
    };
    if (table.contains("kappa")) axes.push_back(values_of(table, "kappa", algorithm, &Overrides::kappa));
    if (!table.contains("kappa")) algorithm.require_kappa();
    axes.push_back(formulas(table, "direction", direction ? Json(direction->text()) : Json(), {"t"}));
    if (!tightens)
      axes.push_back(formulas(table, "theta", method.theta.empty() ? defaults.theta : method.theta,
                              with_kappa({"n", "tau"})));
    axes.push_back(
        formulas(table, "tau", method.tau.empty() ? defaults.tau : method.tau,
                 with_kappa(tightens ? std::vector<std::string>{"auto"} : std::vector<std::string>())));
  }

  void read_audits(const toml::table& table, const ClaimsFile& file, Json& experiment) const {
    toml_.allow_keys(
        table, {"name", "about", "command", "family", "files", "n", "rank", "seed", "eps", "theta", "tau",
                "direction", "kappa", "zeta", "arith", "claims", "as_printed", "max_iter", "compare"});
    const toml::node* limit = table.get("max_iter");
    experiment["fixed"].update(
        {{"as_printed", flag(table, "as_printed")},
         {"compare", flag(table, "compare")},
         {"max_iter", limit != nullptr ? Json(toml_.count(*limit, "max_iter")) : Json()}});
    Json axes = problems(table);
    add_method_axes(table, file.default_algorithm(), false, axes);
    if (table.contains("zeta"))
      axes.push_back(values_of(table, "zeta", file.default_algorithm(), &Overrides::zeta));
    axes.push_back(formulas(table, "eps", RunOptions().eps, {}));
    axes.push_back(names(table, "arith", arithmetic_names(), "interval"));
    if (table.contains("family")) axes.push_back(whole_numbers(table, "seed", 0, 1));
    experiment["axes"] = std::move(axes);
    if (table.contains("kappa") || file.has_own_method())
      experiment["columns"] = {"kappa", "zeta", "class", "class_status", "handicap", "residual"};
  }

  void read_brackets(const toml::table& table, const ClaimsFile& file, Json& experiment) const {
    toml_.allow_keys(table,
                     {"name", "about", "command", "claims", "direction", "tau", "kappa", "domain", "min_n"});
    experiment["fixed"].update({{"command", "tighten"}, {"has_claims", table.contains("claims")}});
    if (file.standing.algorithm.text.infeasible_start)
      toml_.fail(table.get("command")->source(),
                 "a method with an infeasible start cannot be tightened; sweep theta");
    if (const toml::node* domain = table.get("domain")) {
      Names known = scalar_names({"tau", "kappa"});
      known.variables.emplace("v", symbol::v());
      parse_condition(toml_.source(*domain), known);
      experiment["fixed"]["domain"] = toml_.source(*domain).text;
    }
    Json axes = Json::array();
    add_method_axes(table, file.standing.algorithm, true, axes);
    axes.push_back(whole_numbers(table, "min_n", 1, 4));
    experiment["axes"] = std::move(axes);
    experiment["columns"] = {"kappa",    "class",     "domain",       "min_n",       "tau_value", "stated_c",
                             "proved_c", "refuted_c", "refuted_at_n", "certificate", "witness",   "reason"};
  }

  Json read_experiment(const toml::table& table) {
    const toml::node& name = toml_.require(table, "name");
    const std::string own = toml_.source(name).text;
    if (!names_.insert(own).second) toml_.fail(name.source(), "this name is used twice");
    const std::string claims = read_claims(table);
    Json experiment{{"name", own},
                    {"about", toml_.text(table, "about")},
                    {"fixed", {{"experiment", own}, {"version", HLCP_VERSION}, {"claims", claims}}}};
    const toml::node* command = table.get("command");
    if (command != nullptr && toml_.choice(*command, "command", {"audit", "tighten"}) == 1) {
      read_brackets(table, suite_.claims.at(claims), experiment);
    } else {
      read_audits(table, suite_.claims.at(claims), experiment);
    }
    return experiment;
  }

  TomlFile toml_;
  Suite suite_;
  std::set<std::string> names_;
};

}  // namespace

Grid::Grid(Json experiments) : experiments_(std::move(experiments)) {
  for (const Json& experiment : experiments_) {
    std::size_t count = 1;
    for (const Json& axis : experiment.at("axes"))
      count = std::min(count * std::min(length_of(axis), max_runs + 1), max_runs + 1);
    ends_.push_back(size() + count);
    if (size() > max_runs) throw InputError(fmt::format("the suite is past the limit of {} runs", max_runs));
  }
}

Json Grid::describe(std::size_t run) const {
  const auto index = static_cast<std::size_t>(std::ranges::upper_bound(ends_, run) - ends_.begin());
  const std::size_t first = index == 0 ? 0 : ends_[index - 1];
  Json description = experiments_.at(index).at("fixed");
  std::size_t stride = ends_[index] - first;
  for (const Json& axis : experiments_[index].at("axes")) {
    stride /= length_of(axis);
    const std::size_t place = (run - first) / stride % length_of(axis);
    description[axis.at("key").get<std::string>()] =
        axis.contains("values") ? axis["values"][place] : Json(axis.at("from").get<std::size_t>() + place);
  }
  return description;
}

bool is_bracket(const Json& description) { return description.value("command", "") == "tighten"; }

Overrides overrides_of(const Json& description) {
  const auto text = [&](const char* key) {
    const Json value = description.value(key, Json());
    return value.is_null() ? std::nullopt : std::optional(value.get<std::string>());
  };
  return {text("theta"), text("tau"), text("direction"), text("kappa"), text("zeta"), text("domain")};
}

Suite parse_suite(const Text& text, const fs::path& base) { return SuiteReader(text, base).read(); }

Suite load_built_in_suite(const std::string& name) {
  return parse_suite(find_resource(experiment_resources(), name + ".toml").value(), "");
}

Suite load_suite(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) && find_resource(experiment_resources(), path.string() + ".toml"))
    return load_built_in_suite(path.string());
  return parse_suite(read_text(path), path.parent_path());
}

}  // namespace hlcp::detail
