#include "proofs_check/audit/assumptions.hpp"

#include <algorithm>

#include "proofs_check/claims/judge.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {
namespace {

bool agree(const Exact& a, const Exact& b) { return less_equal(abs(a - b), abs(a) * 1e-60) == Truth::yes; }

/// Whether the two give the same step wherever the standing one has phi' > 0.
bool same_direction(const Direction& standing, const Direction& used) {
  if (standing.w() == used.w()) return true;
  const std::map<std::string, Exact> sample{{"t", Exact(ratio(103, 100))}};
  if (!agree(evaluate(standing.w(), sample), evaluate(used.w(), sample))) return false;
  return prove({{"t"},
                {below(0, Direction::t()), below(0, standing.phi_prime())},
                {equals(standing.w(), used.w())}})
             .verdict == Verdict::proved;
}

bool holds_at_start(const Condition& condition, const Setup& setup, const Start& start) {
  const Parameters& parameters = setup.parameters;
  const Expr v = Expr::variable("v", true);
  const Expr t = Expr::variable("t", true);
  const Expr p = substitute(parameters.direction.w(), {{Direction::t(), t}}) / sqrt(t);
  Evaluator<Exact> evaluator;
  const Test<Exact> test(evaluator,
                         substitute(condition, {{Expr::variable("n"), Expr(Rational(start.point.x.size()))},
                                                {Expr::variable("theta"), parameters.theta},
                                                {Expr::variable("tau"), parameters.tau},
                                                {Expr::variable("eps"), parameters.eps},

                                                {Expr::variable("delta"), Expr::apply(Op::norm, {p}) / 2},
                                                {v, sqrt(t)}}));
  evaluator.set(evaluator.add(Expr::variable("mu0")), Exact(start.mu));
  evaluator.input(evaluator.add(t)) = convert<Exact>(start.products());
  return test(evaluator).holds == Truth::yes;
}

}  // namespace

std::vector<Assumption> check_assumptions(const Standing& standing, const Setup& setup) {
  const Parameters& parameters = setup.parameters;
  std::vector<Assumption> result{{"monotone", "the pair is monotone", setup.monotonicity.monotone == true},
                                 {"direction", "phi(t) = " + standing.direction,
                                  same_direction(Direction(standing.direction), parameters.direction)}};
  if (const auto& ambiguities = standing.theta_ambiguities; !ambiguities.empty()) {
    result.push_back(
        {"theta", "theta = " + standing.theta + " (" + describe_ambiguities(ambiguities) + ")", false});
  } else if (!standing.theta.empty()) {
    const Expr theta = parse_expression(
        {standing.theta}, {{{"n", Expr(Rational(setup.problem.q.size()))}, {"tau", parameters.tau}}});
    result.push_back({"theta", "theta = " + standing.theta,
                      agree(evaluate<Exact>(theta), evaluate<Exact>(parameters.theta))});
  }
  for (const auto& [name, text, condition, ambiguities] : standing.start) {
    if (!ambiguities.empty()) {
      result.push_back(
          {name, text.text + " at the start (" + describe_ambiguities(ambiguities) + ")", false});
      continue;
    }
    result.push_back(
        {name, text.text + " at the start", setup.start && holds_at_start(condition, setup, *setup.start)});
  }
  return result;
}

bool within(const std::vector<Assumption>& assumptions, const std::vector<std::string>& waived) {
  return std::ranges::all_of(
      assumptions, [&](const Assumption& a) { return a.holds || std::ranges::count(waived, a.name) != 0; });
}

}  // namespace hlcp::detail
