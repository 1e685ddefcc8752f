#include "proofs_check/audit/assumptions.hpp"

#include <algorithm>

#include "core/expr/print.hpp"
#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/checker/derivation.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/claims/judge.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {
namespace {

/// A start with more distinct products is left to enclosures.
constexpr std::size_t max_distinct_products = 40;

bool agree(const Expr& a, const Expr& b) {
  const auto first = evaluate<Exact>(a);
  return less_equal(abs(first - evaluate<Exact>(b)), abs(first) * 1e-60) == Truth::yes;
}

/// Whether the two give the same step wherever the standing one has phi' > 0.
bool same_direction(const Direction& standing, const Direction& used) {
  const Substitution sample{{Direction::t(), Expr(ratio(103, 100))}};
  if (!agree(substitute(standing.w(), sample), substitute(used.w(), sample))) return false;
  return prove({{"t"},
                {below(0, Direction::t()), below(0, standing.phi_prime())},
                {equals(standing.w(), used.w())}})
             .verdict == Verdict::proved;
}

bool same_steps(const Algorithm& standing, Algorithm used) {
  for (std::size_t i = 0; i < std::min(standing.stages.size(), used.stages.size()); ++i) {
    const StageRule& own = standing.stages[i];
    StageRule& other = used.stages[i];
    if (!(own.p == other.p) && own.direction && other.direction &&
        same_direction(*own.direction, *other.direction))
      other.p = own.p;
  }
  return standing.steps_like(used);
}

/// A scalar formula in t as one without variables, for a vector that takes each of those values so often.
Expr written_out(const Expr& formula, const std::map<Rational, std::size_t>& counts) {
  Substitution totals;
  for (const Expr& part : subexpressions({formula})) {
    if (!is_aggregate(part)) continue;
    const Expr entry = substitute(part[0], totals);
    std::optional<Expr> total;
    for (const auto& [t, count] : counts) {
      Expr term = substitute(entry, {{symbol::t(), Expr(t)}});
      Op join = part.op() == Op::smallest ? Op::min : Op::max;
      if (part.op() == Op::sum || part.op() == Op::norm) {
        term = Expr(Rational(count)) * (part.op() == Op::norm ? sqr(term) : term);
        join = Op::add;
      }
      total = total ? Expr::apply(join, {*total, term}) : term;
    }
    totals.emplace(part, part.op() == Op::norm ? sqrt(total.value()) : total.value());
  }
  return substitute(formula, totals);
}

/// By the scalar prover, which settles an equality of algebraic numbers where no precision does.
bool is_proved_at(const Comparison& comparison, const RationalVector& products) {
  std::map<Rational, std::size_t> counts;
  for (const Rational& t : products) ++counts[t];
  if (counts.size() > max_distinct_products) return false;
  const Condition each{
      {written_out(comparison.left, counts), comparison.relation, written_out(comparison.right, counts)}};
  Statement statement;
  for (const auto& entry : counts) {
    statement.conclusion.push_back(substitute(each, {{symbol::t(), Expr(entry.first)}}).front());
    if (variables_of(sides(each)).empty()) break;
  }
  return prove(statement, {.seconds = 3, .strict = true}).verdict == Verdict::proved;
}

/// Whether a comparison is proved where v² takes those values. Its only variable may be t.
bool holds_for(const Comparison& comparison, const RationalVector& products) {
  std::set<std::string> names = variables_of({comparison.left, comparison.right});
  const bool names_t = names.erase("t") != 0;
  if (!names.empty()) return false;
  Evaluator<Exact> evaluator;
  if (names_t) evaluator.input(evaluator.add(symbol::t())) = convert<Exact>(products);
  if (comparison.left == comparison.right && comparison.relation != Relation::less)
    return std::ranges::all_of(evaluator(evaluator.add(comparison.left)),
                               [](const Exact& value) { return defined(value); });
  const Truth holds = Test<Exact>(evaluator, {comparison})(evaluator).holds;
  return holds == Truth::yes ||
         (holds == Truth::maybe && is_proved_at(comparison, names_t ? products : RationalVector{1}));
}

/// Whether the run is proved to give a parameter the value of that formula.
bool has_value(const Parameters& parameters, const std::string& name, const Expr& formula) {
  return holds_for(equals(parameters.fix(Expr::variable(name)), parameters.fix(formula)), {1});
}

}  // namespace

bool names_mu0(const Condition& condition) { return variables_of(sides(condition)).contains("mu0"); }

bool holds_at_start(const Condition& condition, const Setup& setup, const Start& start) {
  if (setup.plan.first_stage != 0 && names_mu0(condition)) return false;
  const Algorithm& algorithm = setup.plan.algorithm;
  const RationalVector products = start.products();
  const auto in_t = [&](const Expr& side) {
    const Substitution named{{Expr::variable("delta"), algorithm.proximity},
                             {Expr::variable("mu0"), Expr(start.mu)}};
    return setup.parameters.fix(algorithm.in_t(substitute(side, named)));
  };
  return std::ranges::all_of(condition, [&](const Comparison& part) {
    return holds_for({in_t(part.left), part.relation, in_t(part.right)}, products);
  });
}

bool is_in_class(const Standing& standing, const Setup& setup) {
  const ProblemClass own = standing.algorithm.text.problem_class;
  if (own == ProblemClass::skew) return setup.monotonicity.skew;
  return setup.monotonicity.monotone == true ||
         (own == ProblemClass::p_star && setup.membership.member == true);
}

std::vector<Assumption> check_assumptions(const Standing& standing, const Setup& setup) {
  const Parameters& parameters = setup.parameters;
  const Algorithm& own = standing.algorithm;
  const Algorithm& used = setup.plan.algorithm;
  std::vector<Assumption> result{
      {standing.class_name(), "the pair is " + class_text(own.text.problem_class, used.kappa),
       is_in_class(standing, setup)},
      {"direction", describe_steps(own), same_steps(own, used)}};
  if (const auto& ambiguities = standing.theta_ambiguities; !ambiguities.empty()) {
    result.push_back(
        {"theta", "theta = " + own.text.theta + " (" + describe_ambiguities(ambiguities) + ")", false});
  } else if (standing.fixes_theta()) {
    result.push_back({"theta", "theta = " + own.text.theta, has_value(parameters, "theta", own.theta)});
  }
  for (const std::string name : {"tau", "kappa"}) {
    if (const auto value = standing_value(standing, name))
      result.push_back({name, name + " = " + to_text(*value), has_value(parameters, name, *value)});
  }
  const std::size_t stage = setup.plan.first_stage < own.stages.size() ? setup.plan.first_stage : 0;
  for (const auto& [name, text, condition, ambiguities, implied] : standing.start_at(stage)) {
    // The method's own condition goes unsaid beside a typed one of the same name, unless it alone fails.
    const auto typed = std::ranges::find(result, name, &Assumption::name);
    const bool has_typed = implied && typed != result.end();
    if (has_typed && !typed->holds) continue;
    const bool holds = ambiguities.empty() && setup.start && holds_at_start(condition, setup, *setup.start);
    const std::string doubt = ambiguities.empty() ? "" : " (" + describe_ambiguities(ambiguities) + ")";
    if (!has_typed || !holds) result.push_back({name, text.text + " at the start" + doubt, holds});
  }
  return result;
}

bool within(const std::vector<Assumption>& assumptions, const std::vector<std::string>& waived) {
  return std::ranges::all_of(
      assumptions, [&](const Assumption& a) { return a.holds || std::ranges::count(waived, a.name) != 0; });
}

bool fits_step_model(const Standing& standing, const Setup& setup) {
  // The loop of a run sees to the other ranges: it takes a step only from x, y, mu > 0.
  Condition granted = step_ranges();
  std::erase_if(granted, [&](const Comparison& range) {
    return !variables_of({setup.parameters.fix(range.left), setup.parameters.fix(range.right)}).empty();
  });
  granted.push_back(equals(Expr::variable("delta"), Expr::variable("delta")));
  return setup.start && standing.algorithm.steps_like(setup.plan.algorithm) &&
         holds_at_start(granted, setup, *setup.start);
}

bool proof_applies(const Standing& standing, const Setup& setup, const std::set<std::string>& uses) {
  if (setup.plan.first_stage != 0 || !fits_step_model(standing, setup)) return false;
  // In a file without a method, a condition on the start may share its name with another assumption.
  return std::ranges::all_of(uses, [&](const std::string& name) {
    Condition meant;
    if (const auto value = standing_value(standing, name))
      meant.push_back(equals(Expr::variable(name), *value));
    for (const StartCondition& start : standing.start) {
      if (start.name == name) std::ranges::copy(start.condition, std::back_inserter(meant));
    }
    const bool is_class = name == standing.class_name();
    if (is_class ? !is_in_class(standing, setup) : meant.empty() && name != "direction") return false;
    return holds_at_start(meant, setup, *setup.start);
  });
}

}  // namespace hlcp::detail
