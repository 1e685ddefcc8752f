#include "proofs_check/audit/assumptions.hpp"

#include <algorithm>

#include "core/expr/print.hpp"
#include "proofs_check/checker/coordinate.hpp"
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

Assumption class_assumption(const Standing& standing, const Setup& setup) {
  const ProblemClass own = standing.algorithm.text.problem_class;
  const Algorithm& used = setup.plan.algorithm;
  bool holds = own == ProblemClass::skew ? setup.monotonicity.skew : setup.monotonicity.monotone == true;
  if (own == ProblemClass::p_star) holds = holds || setup.membership.member == true;
  return {standing.class_name(), "the pair is " + class_text(own, used.kappa), holds};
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
  Evaluator<Exact> evaluator;
  evaluator.input(evaluator.add(symbol::t())) = convert<Exact>(products);
  return std::ranges::all_of(condition, [&](const Comparison& part) {
    const Comparison written{in_t(part.left), part.relation, in_t(part.right)};
    std::set<std::string> names = variables_of({written.left, written.right});
    names.erase("t");
    if (!names.empty()) return false;
    const Truth holds = Test<Exact>(evaluator, {written})(evaluator).holds;
    return holds == Truth::yes || (holds == Truth::maybe && is_proved_at(written, products));
  });
}

std::vector<Assumption> check_assumptions(const Standing& standing, const Setup& setup) {
  const Parameters& parameters = setup.parameters;
  const Algorithm& own = standing.algorithm;
  std::vector<Assumption> result{class_assumption(standing, setup),
                                 {"direction", describe_steps(own), same_steps(own, setup.plan.algorithm)}};
  if (const auto& ambiguities = standing.theta_ambiguities; !ambiguities.empty()) {
    result.push_back(
        {"theta", "theta = " + own.text.theta + " (" + describe_ambiguities(ambiguities) + ")", false});
  } else if (standing.fixes_theta()) {
    result.push_back(
        {"theta", "theta = " + own.text.theta, agree(parameters.fix(own.theta), parameters.theta)});
  }
  if (standing.fixes_tau)
    result.push_back({"tau", "tau = " + to_text(own.tau), agree(parameters.fix(own.tau), parameters.tau)});
  if (standing.fixes_kappa)
    result.push_back({"kappa", "kappa = " + to_text(own.kappa), own.kappa == setup.plan.algorithm.kappa});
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

bool meets_exactly(const Standing& standing, const Setup& setup, const std::vector<Assumption>& assumptions,
                   const std::set<std::string>& uses) {
  const Parameters& parameters = setup.parameters;
  const auto is_exact = [&](const char* name, const Expr& own, const Expr& used) {
    return !uses.contains(name) || parameters.fix(own) == used ||
           evaluate<Exact>(parameters.fix(own) - used).rational() == 0;
  };
  return setup.plan.first_stage == 0 && standing.algorithm.steps_like(setup.plan.algorithm) &&
         is_exact("theta", standing.algorithm.theta, parameters.theta) &&
         is_exact("tau", standing.algorithm.tau, parameters.tau) &&
         std::ranges::all_of(assumptions,
                             [&](const Assumption& a) { return a.holds || !uses.contains(a.name); });
}

}  // namespace hlcp::detail
