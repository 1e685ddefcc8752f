#include "core/method/setup.hpp"

#include <fmt/core.h>

#include "core/expr/parser.hpp"
#include "core/linear/columns.hpp"
#include "core/method/embedding.hpp"
#include "core/problem/validate.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr double smallest_theta = 1e-12;
constexpr double most_iterations = 1e18;

std::string value_text(const Exact& value) {
  return defined(value) ? fmt::format("{:g}", approximate(value)) : "undefined";
}

void check_theta(const Expr& theta, const Algorithm& algorithm, std::size_t n) {
  const std::string text = algorithm.text.theta.empty() ? RunOptions().theta : algorithm.text.theta;
  const auto value = evaluate<Exact>(theta);
  if (both(less(Exact(0.0), value), less(value, Exact(1.0))) != Truth::yes)
    algorithm.fail(
        "theta", fmt::format("theta must lie in (0, 1), but {} is {} at n = {}", text, value_text(value), n));
  if (approximate(value) < smallest_theta)
    algorithm.fail("theta", fmt::format("theta = {} is below the limit of {}", text, smallest_theta));
}

/// The radius that a computed start is placed by. It is tau, unless the proximity counts distances as longer
/// than norm(p)/2 does.
double centring_radius(const Setup& setup) {
  const Algorithm& algorithm = setup.plan.algorithm;
  const auto tau = evaluate<double>(setup.parameters.tau);
  Componentwise<double> delta(setup.parameters.fix(algorithm.in_t(algorithm.proximity)));
  Doubles t(setup.problem.q.size());
  for (int halvings = 0; halvings < 12; ++halvings) {
    const double radius = std::ldexp(std::min(tau, 0.5), -halvings);
    const double offset = radius / 5 / std::sqrt(static_cast<double>(t.size()));
    for (std::size_t i = 0; i < t.size(); ++i) t[i] = i % 2 == 0 ? 1 + offset : 1 - offset;
    if (delta(t).front() < tau / 2) return radius;
  }
  return tau;
}

Setup without_start(const Problem& problem, const Plan& plan) {
  Setup setup{plan, problem, {plan, problem.q.size()}, decide_monotonicity(problem)};
  setup.membership =
      decide_membership(problem, setup.monotonicity, plan.algorithm.text.problem_class, plan.algorithm.kappa);
  return setup;
}

Setup with_feasible_start(const Problem& problem, const Plan& plan) {
  Setup setup = without_start(problem, plan);
  const bool monotone = setup.monotonicity.monotone == true;
  // The two sides of an equation leave the LCP of a program without an interior, as a rule.
  if (!problem.program || !monotone) {
    const double radius = centring_radius(setup);
    setup.start = find_start(problem, radius);
    if (setup.start) return setup;
    InteriorStart found = start_from_interior(problem, radius, !monotone);
    setup.start = std::move(found.start);
    setup.has_no_interior = found.none_exists;
  }
  if (const auto embedded = !setup.start && monotone ? embed(problem) : std::nullopt) {
    setup = without_start(embedded->problem, plan);
    setup.start = embedded->start;
    setup.original = problem;
  }
  return setup;
}

Setup with_infeasible_start(const Problem& problem, const Plan& plan) {
  Setup setup = without_start(problem, plan);
  const Rational& zeta = plan.algorithm.zeta;
  const RationalVector e(problem.q.size(), zeta);
  setup.start = Start{{e, e}, zeta * zeta, StartKind::infeasible, "", residual(problem, {e, e})};
  if (!problem.x0.empty() || problem.mu0)
    setup.start->note = "the method starts at x = y = zeta e, not at the problem's own start";
  return setup;
}

/// Follows one coordinate with dx dy = 0 until the rates at which mu and nu fall have settled.
double expected_iterations(const Setup& setup, const Start& start) {
  constexpr int settling = 30;
  const auto formula = [&](const Expr& e) { return setup.parameters.fix(e); };
  std::vector<std::array<Componentwise<double>, 3>> stages;
  stages.reserve(setup.stages().size());
  for (const StageRule& stage : setup.stages()) {
    stages.push_back({Componentwise<double>(formula(symbol::t() + stage.length * stage.w)),
                      Componentwise<double>(formula(stage.shrink), symbol::mu()),
                      Componentwise<double>(formula(stage.nu.value_or(symbol::nu())), symbol::nu())});
  }
  const double mu = nearest_double(start.mu);
  double t = 1;
  double mu_rate = 1;
  double nu_rate = 1;
  for (int k = 0; k < settling; ++k) {
    mu_rate = nu_rate = 1;
    for (std::size_t i = 0; i < stages.size(); ++i) {
      auto& [moved, shrink, nu] = stages[i];
      t = moved.at(t);
      const double factor = setup.stages()[i].update == Update::mean ? t : shrink.at(mu);
      t /= factor;
      mu_rate *= factor;
      nu_rate = nu.at(nu_rate);
    }
    if (!(t > 0 && mu_rate > 0)) return settling;
  }
  const auto eps = evaluate<double>(setup.parameters.eps);
  const auto count = [eps](double from, double rate) {
    if (from <= eps) return 0.0;
    return rate < 1 ? std::ceil(std::log(eps / from) / std::log(std::abs(rate))) : double{infinity};
  };
  const double residual_norm = norm(convert<double>(start.residual));
  return max(count(mu * static_cast<double>(start.point.x.size()), mu_rate), count(residual_norm, nu_rate));
}

void set_limits(Setup& setup, const Start& start) {
  setup.expected_iterations = expected_iterations(setup, start);
  double limit = std::isfinite(setup.expected_iterations) ? 4 * setup.expected_iterations + 1000 : 1000;
  if (const auto& bound = setup.plan.algorithm.bound) {
    const Interval value =
        enclosure(evaluate<Exact>(setup.parameters.fix(*bound), {{"mu0", Exact(start.mu)}}));
    if (!(value.upper() >= 0))
      setup.plan.algorithm.fail("bound", "the bound is negative or undefined for this run");
    setup.iteration_bound = static_cast<std::size_t>(std::clamp(value.upper(), 0.0, most_iterations));
    // A bound that is false must not cut the run short.
    const auto twice = static_cast<double>(2 * *setup.iteration_bound + 100);
    if (twice >= setup.expected_iterations || std::isinf(setup.expected_iterations)) limit = twice;
  }
  setup.max_iterations =
      setup.plan.max_iterations.value_or(static_cast<std::size_t>(std::min(limit, most_iterations)));
}

}  // namespace

Expr positive_constant(const std::string& text, const std::string& name) {
  const Expr value = parse_expression({text, "--" + name}, {});
  require_positive(value, name, text);
  return value;
}

Parameters::Parameters(const Plan& plan, std::size_t n)
    : tau(plan.algorithm.with_constants(symbol::tau())),
      eps(positive_constant(plan.eps, "eps")),
      values{{symbol::n(), Expr(Rational(n))},
             {symbol::kappa(), Expr(plan.algorithm.kappa)},
             {symbol::tau(), tau},
             {Expr::variable("eps"), eps}} {
  const Algorithm& algorithm = plan.algorithm;
  algorithm.require_kappa();
  theta = fix(algorithm.theta);
  check_theta(theta, algorithm, n);
  values.emplace(symbol::theta(), theta);
  for (std::size_t i = 0; i < algorithm.stages.size(); ++i) {
    const StageRule& stage = algorithm.stages[i];
    for (const auto& [key, what, formula] :
         {std::tuple{"step", "length", stage.length}, {"mu", "factor of mu", stage.shrink}}) {
      if (variables_of({formula}).contains("mu")) continue;
      const auto value = evaluate<Exact>(fix(formula));
      if (less(Exact(0.0), value) == Truth::yes && enclosure(value).valid()) continue;
      algorithm.fail(fmt::format("stage.{}.{}", i + 1, key),
                     fmt::format("the {} of stage {:.40} must be positive, but it is {} at n = {}", what,
                                 stage.name, value_text(value), n));
    }
  }
}

Setup prepare_run(const Problem& problem, const Plan& plan) {
  validate(problem);
  Setup setup = plan.algorithm.text.infeasible_start ? with_infeasible_start(problem, plan)
                                                     : with_feasible_start(problem, plan);
  if (setup.start) set_limits(setup, *setup.start);
  return setup;
}

}  // namespace hlcp::detail
