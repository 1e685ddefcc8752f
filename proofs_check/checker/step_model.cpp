#include "proofs_check/checker/step_model.hpp"

#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {
namespace {

Expr formula(const char* text) { return parse_expression({text}, model_names()); }

Expr times(const Expr& a, const Expr& b) {
  if (a == 1) return b;
  return b == 1 ? a : a * b;
}

/// v is never negative, so the root of t = v² is v.
Expr half_p_at(const StageRule& stage, const Expr& v) {
  const Substitution at{{sqrt(symbol::t()), v}, {symbol::t(), sqr(v)}};
  return stage.direction ? substitute(stage.w, at) / (2 * v) : substitute(stage.p, at) / 2;
}

/// dx'dy is Δx'Δy/mu, and dx dy = r² - b² in each coordinate.
Comparison class_fact(ProblemClass problem_class) {
  if (problem_class == ProblemClass::p_star)
    return at_most(0, formula("sum(r^2 - b^2 + 4*kappa*max(r^2 - b^2, 0))"));
  return (problem_class == ProblemClass::skew ? equals : at_most)(formula("norm(b)"), formula("norm(r)"));
}

Comparison mu_fact(const Algorithm& algorithm, std::size_t stage) {
  Expr whole = 1;
  Expr earlier = 1;
  for (std::size_t i = 0; i < algorithm.stages.size(); ++i) {
    const StageRule& rule = algorithm.stages[i];
    if (rule.update == Update::mean || variables_of({rule.shrink}).contains("mu"))
      throw ProofGap("'mu' needs a method whose updates all multiply mu by a constant");
    if (i == stage) earlier = whole;
    whole = times(whole, rule.shrink);
  }
  return equals(symbol::mu(), times(pow(whole, formula("k - 1")) * formula("mu0"), earlier));
}

}  // namespace

StepModel::StepModel(const Algorithm& algorithm, std::size_t stage) {
  const StageRule& rule = algorithm.stages.at(stage);
  const StageRule& first = algorithm.stages.front();
  const Expr v = symbol::v();
  const Expr middle = v + times(rule.length, symbol::r());
  const Expr b = times(rule.length, formula("b"));
  const Expr t_plus = sqr(middle) - sqr(b);
  const auto delta_at = [&](const char* point, const Expr& r) {
    return substitute(algorithm.proximity, {{v, formula(point)}, {symbol::r(), r}});
  };
  abbreviations = {{formula("p"), formula("2*r")},
                   {formula("dx"), formula("r + b")},
                   {formula("dy"), formula("r - b")},
                   {formula("dxdy"), formula("norm(r)^2 - norm(b)^2")},
                   {formula("gap_plus"), symbol::mu() * Expr::apply(Op::sum, {t_plus})},
                   {formula("delta"), delta_at("v", rule.p == first.p ? symbol::r() : half_p_at(first, v))},
                   {formula("delta_plus"), delta_at("v_plus", formula("r_plus"))},
                   {formula("delta_next"), delta_at("v_next", formula("r_next"))}};
  const Expr shrink =
      rule.update == Update::mean ? Expr::apply(Op::sum, {t_plus}) / symbol::n() : rule.shrink;
  abbreviations.merge(stage_values(rule, abbreviations.at(formula("gap_plus"))));
  definitions = {{formula("r_next"), half_p_at(first, formula("v_next"))},
                 {formula("v_next"), shrink == 1 ? formula("v_plus") : formula("v_plus") / sqrt(shrink)},
                 {formula("r_plus"), half_p_at(first, formula("v_plus"))},
                 {formula("v_plus"), sqrt(t_plus)},
                 {formula("x_plus"), formula("x") * (middle + b) / v},
                 {formula("y_plus"), formula("y") * (middle - b) / v},
                 {symbol::r(), half_p_at(rule, v)}};
}

Substitution stage_values(const StageRule& rule, const Expr& gap_plus) {
  return {{Expr::variable("alpha"), rule.length},
          {Expr::variable("mu_next"),
           rule.update == Update::mean ? gap_plus / symbol::n() : times(rule.shrink, symbol::mu())}};
}

bool always_defined(const Expr& variable) {
  const std::string& name = variable.name();
  return name != "v_plus" && name != "v_next" && name != "r_plus" && name != "r_next";
}

bool is_known_before_a_step(const Expr& variable) {
  constexpr std::array names{"v", "n", "theta", "tau", "kappa", "mu0", "eps"};
  return std::ranges::count(names, variable.name()) != 0;
}

Condition step_ranges() {
  return parse_condition(
      {"n >= 1 and k >= 1 and 0 < theta < 1 and tau > 0 and eps > 0 and mu > 0 and mu0 > 0 and "
       "x > 0 and y > 0 and v > 0 and v_plus >= 0 and v_next >= 0 and kappa >= 0"},
      model_names());
}

bool names_axiom(const Standing& standing, const std::string& name) {
  return name == "monotone" || name == "skew" || name == "mu" ||
         (standing.has_method && (name == "class" || name == "mean"));
}

Axiom step_axiom(const Standing& standing, std::size_t stage, const std::string& name) {
  const Algorithm& algorithm = standing.algorithm;
  if (name == "mu") return {mu_fact(algorithm, stage)};
  if (name == "mean") {
    if (!algorithm.follows_mean(stage))
      throw ProofGap("'mean' needs a stage that begins with mu as the mean");
    return {equals(formula("sum(v^2)"), symbol::n()), stage == 0 ? "mean" : ""};
  }
  if (algorithm.stages.at(stage).nu)
    throw ProofGap("'" + name +
                   "' says nothing of a stage that changes the residual, where N dy differs from M dx");
  const ProblemClass own = algorithm.text.problem_class;
  if (name == "skew" && own != ProblemClass::skew) return {equals(formula("is_skew*(norm(r) - norm(b))"), 0)};
  if (name == "monotone" && own == ProblemClass::p_star)
    throw ProofGap("a P*(kappa) pair need not be monotone; cite 'class'");
  return {class_fact(name == "monotone" ? ProblemClass::monotone : own), standing.class_name()};
}

}  // namespace hlcp::detail
