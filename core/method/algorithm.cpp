#include "core/method/algorithm.hpp"

#include <fmt/core.h>

#include "core/expr/derivative.hpp"
#include "core/expr/parser.hpp"
#include "core/expr/pasted.hpp"
#include "hlcp/error.hpp"
#include "hlcp/step.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_stages = 64;

bool mentions(const Expr& e, const Expr& variable) { return variables_of({e}).contains(variable.name()); }

/// The c with e = c mu, if the form of e shows one.
std::optional<Expr> factor_of_mu(const Expr& e) {
  if (e == symbol::mu()) return Expr(1);
  if (e.op() == Op::negate) {
    const auto factor = factor_of_mu(e[0]);
    return factor ? std::optional(-*factor) : std::nullopt;
  }
  if (e.op() == Op::add || e.op() == Op::subtract) {
    const auto left = factor_of_mu(e[0]);
    const auto right = factor_of_mu(e[1]);
    return left && right ? std::optional(Expr::apply(e.op(), {*left, *right})) : std::nullopt;
  }
  if (e.op() != Op::multiply && e.op() != Op::divide) return std::nullopt;
  const bool on_left = mentions(e[0], symbol::mu());
  const Expr& other = e[on_left ? 1 : 0];
  const auto factor = factor_of_mu(e[on_left ? 0 : 1]);
  if (!factor || mentions(other, symbol::mu()) || (e.op() == Op::divide && !on_left)) return std::nullopt;
  return e.op() == Op::multiply && *factor == 1 ? other : Expr::apply(e.op(), {*factor, other});
}

/// Reads the formulas of a method, each by the address of its key.
class FormulaReader {
 public:
  FormulaReader(const Method& method, const Origins& origins) : method_(method), origins_(origins) {}

  [[nodiscard]] bool has(const std::string& key, const std::string& text) const {
    return !text.empty() || origins_.contains(key);
  }

  [[nodiscard]] Source source(const std::string& key, const std::string& text) const {
    Source place = origins_.contains(key) ? origins_.at(key) : Source{"", "method." + key};
    place.text = text;
    return place;
  }

  [[noreturn]] void fail(const std::string& key, std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", place_of(key), cause));
  }

  /// Those variables, and kappa if the class has one.
  [[nodiscard]] Names names(std::vector<std::string> variables) const {
    if (method_.problem_class == ProblemClass::p_star) variables.emplace_back("kappa");
    return scalar_names(variables);
  }

  [[nodiscard]] Expr formula(const std::string& key, const std::string& text,
                             std::vector<std::string> variables) const {
    return parse_expression(source(key, text), names(std::move(variables)));
  }

  [[nodiscard]] Rational number(const std::string& key, const std::string& text, bool may_be_zero) const {
    const auto value = evaluate<Exact>(parse_expression(source(key, text), {})).rational();
    if (!value || *value < 0 || (*value == 0 && !may_be_zero) || *value > 1e60 ||
        (*value > 0 && *value < 1e-60)) {
      fail(key, fmt::format("{} must be {}a rational number from 1e-60 to 1e60, but it is {}", key,
                            may_be_zero ? "0 or " : "", text));
    }
    return *value;
  }

  [[nodiscard]] StageRule stage(std::size_t index) const {
    const Stage& text = method_.stages[index];
    const std::string own = fmt::format("stage.{}", index + 1);
    const auto given = [&](const char* key, const std::string& value) { return has(own + '.' + key, value); };
    const auto read = [&](const char* key, const std::string& value, std::vector<std::string> variables) {
      variables.insert(variables.end(), {"n", "theta", "tau"});
      return formula(own + '.' + key, value, std::move(variables));
    };
    StageRule rule{text.name.empty() ? std::to_string(index + 1) : text.name};
    if (given("p", text.p) == given("phi", text.phi)) fail(own, "a stage needs either 'p' or 'phi'");
    if (given("phi", text.phi)) {
      set_phi(rule, own + ".phi", text.phi);
    } else {
      // It is read as a formula about the vector v, and then applied to each coordinate.
      Names known = names({"n", "theta", "tau"});
      known.variables.emplace("v", symbol::v());
      const Source plain = as_plain(source(own + ".p", text.p), known);
      set_p(rule, own + ".p", parse_expression(plain, names({"v", "n", "theta", "tau"})));
    }
    if (given("step", text.step)) rule.length = read("step", text.step, {});
    if (text.mu == "mean") {
      rule.update = Update::mean;
    } else if (given("mu", text.mu)) {
      const Expr update = read("mu", text.mu, {"mu"});
      if (update.is_number() && update.value() <= 0) fail(own + ".mu", "the new mu must be positive");
      rule.shrink = factor_of_mu(update).value_or(update / symbol::mu());
      rule.update = rule.shrink == 1 ? Update::none : Update::formula;
    }
    if (given("nu", text.nu)) {
      if (!method_.infeasible_start) fail(own + ".nu", "'nu' goes with start = \"infeasible\"");
      rule.nu = read("nu", text.nu, {"nu"});
    }
    if (given("within", text.within)) rule.within = formula(own + ".within", text.within, {"tau"});
    return rule;
  }

  [[nodiscard]] Expr proximity() const {
    const Expr usual = Expr::apply(Op::norm, {symbol::r()});
    if (!has("proximity", method_.proximity)) return usual;
    const Expr p = Expr::variable("p", true);
    Names known = names({"n", "theta", "tau"});
    known.variables.insert({{"v", symbol::v()}, {"p", p}});
    const Expr delta = parse_expression(source("proximity", method_.proximity), known);
    if (delta.is_vector() || !(mentions(delta, symbol::v()) || mentions(delta, p)))
      fail("proximity", "the proximity must be one number that depends on v, such as norm(v^2 - 1)");
    return substitute(delta, {{Expr::apply(Op::norm, {p}) / 2, usual}, {p, 2 * symbol::r()}});
  }

  [[nodiscard]] Condition domain() const {
    if (!has("domain", method_.domain)) return {};
    Names known = names({"tau"});
    known.variables.emplace("v", symbol::v());
    return parse_condition(source("domain", method_.domain), known);
  }

 private:
  [[nodiscard]] std::string place_of(const std::string& key) const {
    const Source place = source(key, "");
    return place.line == 0 ? place.origin : fmt::format("{}:{}:{}", place.origin, place.line, place.column);
  }

  void set_phi(StageRule& rule, const std::string& key, const std::string& text) const {
    parse_expression(source(key, text), scalar_names({"t"}));
    const Direction& direction = rule.direction.emplace(text, place_of(key));
    rule.w = direction.w();
    rule.w_prime = direction.w_prime();
    rule.p = rule.w / sqrt(symbol::t());
  }

  void set_p(StageRule& rule, const std::string& key, const Expr& p) const {
    const Expr v = Expr::variable("v");
    const Expr t = symbol::t();
    rule.p = substitute(p, {{sqr(v), t}, {v, sqrt(t)}});
    // The guard gives a constant formula the length of t.
    if (!mentions(rule.p, t)) rule.p = Expr::apply(Op::guard, {rule.p, t});
    rule.w = sqrt(t) * rule.p;
    try {
      rule.w_prime = derivative(rule.w, t);
    } catch (const InputError& error) {
      fail(key, error.what());
    }
  }

  const Method& method_;
  const Origins& origins_;
};

}  // namespace

Algorithm::Algorithm(Method method, Origins places) : text(std::move(method)), origins(std::move(places)) {
  const FormulaReader reader(text, origins);
  if (text.stages.empty() || text.stages.size() > max_stages)
    reader.fail("stage",
                fmt::format("a method needs from 1 to {} stages, each a [[method.stage]]", max_stages));
  const bool has_kappa = text.problem_class == ProblemClass::p_star;
  if (reader.has("kappa", text.kappa)) {
    if (!has_kappa) reader.fail("kappa", "kappa goes with class = \"P*(kappa)\"");
    kappa = reader.number("kappa", text.kappa, true);
  }
  if (reader.has("zeta", text.zeta)) {
    if (!text.infeasible_start) reader.fail("zeta", "zeta goes with start = \"infeasible\"");
    zeta = reader.number("zeta", text.zeta, false);
  }
  const RunOptions defaults;
  const std::string& tau_text = reader.has("tau", text.tau) ? text.tau : defaults.tau;
  tau = reader.formula("tau", tau_text, {});
  theta =
      reader.formula("theta", reader.has("theta", text.theta) ? text.theta : defaults.theta, {"n", "tau"});
  if (reader.has("bound", text.bound))
    bound = reader.formula("bound", text.bound, {"n", "theta", "tau", "mu0", "eps"});
  proximity = reader.proximity();
  domain = reader.domain();
  const auto check_radius = [&](const std::string& key, const Expr& value, const char* name,
                                const std::string& typed) {
    try {
      if (!lacks_kappa()) require_positive(with_constants(value), name, typed);
    } catch (const InputError& error) {
      reader.fail(key, error.what());
    }
  };
  check_radius("tau", tau, "tau", tau_text);

  std::set<Expr> slopes;
  for (std::size_t i = 0; i < text.stages.size(); ++i) {
    StageRule rule = reader.stage(i);
    const std::string key = fmt::format("stage.{}", i + 1);
    if (stage_named(rule.name)) reader.fail(key, fmt::format("two stages are named '{:.40}'", rule.name));
    check_radius(key + ".within", rule.within, "the radius", text.stages[i].within);
    if (rule.direction && slopes.insert(rule.direction->phi_prime()).second) {
      const Expr slope = substitute(rule.direction->phi_prime(), {{symbol::t(), sqr(symbol::v())}});
      if (!slope.is_number()) domain.push_back({0, Relation::less, slope, true});
    }
    stages.push_back(std::move(rule));
  }
  if (text.infeasible_start &&
      std::ranges::none_of(stages, [](const StageRule& s) { return s.nu.has_value(); }))
    reader.fail("start", "after an infeasible start some stage must reduce 'nu'");
}

Algorithm Algorithm::with(const Overrides& overrides) const {
  Method method = text;
  Origins places = origins;
  const auto replace = [&](const std::optional<std::string>& value, std::string& formula,
                           const std::string& key, const std::string& option) {
    if (!value) return;
    formula = *value;
    places[key] = {"", "--" + option};
  };
  replace(overrides.theta, method.theta, "theta", "theta");
  replace(overrides.tau, method.tau, "tau", "tau");
  replace(overrides.kappa, method.kappa, "kappa", "kappa");
  replace(overrides.zeta, method.zeta, "zeta", "zeta");
  replace(overrides.domain, method.domain, "domain", "domain");
  if (overrides.kappa) method.problem_class = ProblemClass::p_star;
  bool replaced = false;
  for (std::size_t i = 0; i < stages.size() && overrides.direction; ++i) {
    if (!stages[i].direction && stages.size() > 1) continue;
    method.stages[i].p.clear();
    places.erase(fmt::format("stage.{}.p", i + 1));
    replace(overrides.direction, method.stages[i].phi, fmt::format("stage.{}.phi", i + 1), "direction");
    replaced = true;
  }
  if (overrides.direction && !replaced) throw InputError("--direction: no stage of this method has a phi");
  return Algorithm(std::move(method), std::move(places));
}

void Algorithm::fail(const std::string& key, const std::string& cause) const {
  if (origins.contains(key) && origins.at(key).line != 0) FormulaReader(text, origins).fail(key, cause);
  throw InputError(cause);
}

void Algorithm::require_kappa() const {
  if (lacks_kappa())
    fail("class", "only a proof can do without a value of kappa; give one here, or with --kappa");
}

std::optional<Direction> Algorithm::direction() const {
  std::optional<Direction> shared;
  for (const StageRule& stage : stages) {
    if (!stage.direction) continue;
    if (shared && shared->text() != stage.direction->text()) return std::nullopt;
    shared = stage.direction;
  }
  return shared;
}

std::optional<std::size_t> Algorithm::stage_named(std::string_view name) const {
  const auto found = std::ranges::find(stages, name, &StageRule::name);
  return found == stages.end() ? std::nullopt
                               : std::optional(static_cast<std::size_t>(found - stages.begin()));
}

Expr Algorithm::radius_before(std::size_t stage) const {
  return stage == 0 ? symbol::tau() : stages[stage - 1].within;
}

bool Algorithm::follows_mean(std::size_t stage) const {
  return (stage == 0 ? stages.back() : stages[stage - 1]).update == Update::mean;
}

Expr Algorithm::with_constants(const Expr& formula) const {
  return substitute(substitute(formula, {{symbol::tau(), tau}}), {{symbol::kappa(), Expr(kappa)}});
}

Expr Algorithm::in_t(const Expr& formula) const {
  const Expr& p = stages.front().p;
  return substitute(formula, {{Expr::apply(Op::norm, {symbol::r()}), Expr::apply(Op::norm, {p}) / 2},
                              {symbol::r(), p / 2},
                              {sqr(symbol::v()), symbol::t()},
                              {symbol::v(), sqrt(symbol::t())}});
}

bool Algorithm::steps_like(const Algorithm& other) const {
  const auto alike = [](const StageRule& a, const StageRule& b) {
    return a.name == b.name && a.p == b.p && a.length == b.length && a.update == b.update &&
           a.shrink == b.shrink && a.nu == b.nu;
  };
  return std::ranges::equal(stages, other.stages, alike) && proximity == other.proximity &&
         text.infeasible_start == other.text.infeasible_start;
}

Method full_step_method(const std::string& phi) { return {{{.phi = phi, .mu = "(1 - theta)*mu"}}}; }

std::string class_text(ProblemClass problem_class, const Rational& kappa) {
  if (problem_class == ProblemClass::p_star) return fmt::format("P*({})", to_text(kappa));
  return problem_class == ProblemClass::skew ? "skew" : "monotone";
}

void require_positive(const Expr& value, const std::string& name, const std::string& text) {
  const Interval range = enclosure(evaluate<Exact>(value));
  if (!(range.upper() > 0)) throw InputError(fmt::format("{} must be positive, but it is {}", name, text));
  if (!(range.lower() >= 1e-200 && range.upper() <= 1e200))
    throw InputError(fmt::format("{} must lie between 1e-200 and 1e200, but it is {}", name, text));
}

}  // namespace hlcp::detail
