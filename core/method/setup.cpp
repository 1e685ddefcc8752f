#include "core/method/setup.hpp"

#include <fmt/core.h>

#include "core/expr/parser.hpp"
#include "core/method/embedding.hpp"
#include "core/problem/validate.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr double smallest_theta = 1e-12;

Expr parse_theta(const std::string& text, std::size_t n, const Expr& tau) {
  const Expr theta = parse_expression({text, "--theta"}, {{{"n", Expr(Rational(n))}, {"tau", tau}}});
  const auto value = evaluate<Exact>(theta);
  if (both(less(Exact(0.0), value), less(value, Exact(1.0))) != Truth::yes) {
    throw InputError(fmt::format("theta must lie in (0, 1), but {} is {} at n = {}", text,
                                 defined(value) ? fmt::format("{:g}", approximate(value)) : "undefined", n));
  }
  if (approximate(value) < smallest_theta)
    throw InputError(fmt::format("theta = {} is below the limit of {}", text, smallest_theta));
  return theta;
}

std::size_t iteration_bound(const Start& start, const Parameters& parameters) {
  const Exact first_gap(Rational(start.mu * (start.point.x.size() + ratio(3, 4))));
  const Exact steps =
      ceil(log(first_gap / evaluate<Exact>(parameters.eps)) / evaluate<Exact>(parameters.theta));
  return 1 + static_cast<std::size_t>(std::clamp(enclosure(steps).upper(), 0.0, 1e18));
}

}  // namespace

Expr positive_constant(const std::string& text, const std::string& name) {
  const Expr value = parse_expression({text, "--" + name}, {});
  const Interval range = enclosure(evaluate<Exact>(value));
  if (!(range.upper() > 0)) throw InputError(fmt::format("{} must be positive, but it is {}", name, text));
  if (!(range.lower() >= 1e-200 && range.upper() <= 1e200)) {
    throw InputError(fmt::format("{} must lie between 1e-200 and 1e200, but it is {}", name, text));
  }
  return value;
}

Parameters::Parameters(const RunOptions& options, std::size_t n)
    : direction(options.direction),
      tau(positive_constant(options.tau, "tau")),
      eps(positive_constant(options.eps, "eps")),
      theta(parse_theta(options.theta, n, tau)) {}

Setup prepare_run(const Problem& problem, const RunOptions& options) {
  validate(problem);
  const Parameters parameters(options, problem.q.size());
  Setup setup{problem, decide_monotonicity(problem), parameters};
  // The two sides of an equation leave the LCP of a program without an interior, as a rule.
  const bool goes_to_embedding = problem.program && setup.monotonicity.monotone == true;
  if (!goes_to_embedding) setup.start = find_start(problem, evaluate<double>(parameters.tau));
  if (!goes_to_embedding && !setup.start) {
    InteriorStart found =
        start_from_interior(problem, evaluate<double>(parameters.tau), setup.monotonicity.monotone != true);
    setup.start = std::move(found.start);
    setup.has_no_interior = found.none_exists;
  }
  if (auto embedded = !setup.start && setup.monotonicity.monotone == true ? embed(problem) : std::nullopt) {
    const Problem& larger = embedded->problem;
    setup = {.problem = larger,
             .monotonicity = decide_monotonicity(larger),
             .parameters = {options, larger.q.size()},
             .start = embedded->start,
             .original = problem};
  }
  if (setup.start) {
    const std::size_t bound = iteration_bound(*setup.start, setup.parameters);
    setup.iteration_bound = bound;
    setup.max_iterations = options.max_iterations.value_or(2 * bound + 100);
  }
  return setup;
}

}  // namespace hlcp::detail
