#include "proofs_check/tighten/refutation.hpp"

#include <fmt/core.h>

#include "core/linear/verified_residual.hpp"
#include "core/method/run.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/tighten/certificate.hpp"
#include "proofs_check/tighten/worst_step.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t largest_searched_n = 16384;
constexpr double smallest_c = 1e-6;

/// Takes the first step in interval arithmetic.
StepWitness confirm(Problem problem, RunOptions options) {
  options.max_iterations = 1;
  options.eps = "1e-30";
  const Setup setup = prepare_run(problem, options);
  StepWitness witness{std::move(problem), options, not_a_number};
  const auto tau = evaluate<Interval>(setup.parameters.tau);
  Componentwise<Interval> phi_prime(setup.parameters.direction.phi_prime());
  const auto slopes = [&](Intervals v) {
    for (Interval& entry : v) entry = sqr(entry);
    return phi_prime(v);
  };
  const auto in_domain = [&](const Intervals& v) { return all_positive(slopes(v)); };
  const auto falls = [&](const Intervals& v) {
    return std::ranges::any_of(slopes(v), [](const Interval& slope) { return slope.upper() < 0; });
  };
  bool admissible = false;
  run<Interval>(setup, setup.start.value(), [&](const Step<Interval>& step, const StepFacts&) {
    admissible = setup.monotonicity.monotone == true &&
                 both(less_equal(step.delta, tau), in_domain(step.v)) == Truth::yes;
    const bool leaves = both(all_positive(step.x_plus), all_positive(step.y_plus)) == Truth::no;
    witness.delta_next = step.delta_next;
    witness.escapes = leaves || in_domain(step.v_next) == Truth::no;
    witness.unsafe = witness.escapes || less(tau, step.delta_next) == Truth::yes;
    witness.unsafe_for_every_c = leaves || less(tau, step.delta_plus) == Truth::yes || falls(step.v_plus);
    return false;
  });
  if (!admissible)
    throw std::runtime_error("the worst step that was found could not be confirmed in interval arithmetic");
  return witness;
}

/// The least c found unsafe at this n, if it is below `limit`.
std::optional<double> critical_c(WorstStepSearch& search, std::size_t n, double tau, double limit) {
  const double root = std::sqrt(static_cast<double>(n));
  const auto fails = [&](double c) { return search(n, c / root).delta_next > tau * (1 + 1e-7); };
  if (fails(smallest_c)) return smallest_c;
  double unsafe = std::min(limit, 0.999 * root);
  if (!fails(unsafe)) return std::nullopt;
  for (double safe = 0; unsafe - safe > 2e-4 * unsafe && unsafe > smallest_c;) {
    const double c = (safe + unsafe) / 2;
    (fails(c) ? unsafe : safe) = c;
  }
  return unsafe;
}

}  // namespace

StepWitness find_worst_step(std::size_t n, RunOptions options) {
  if (n < 1 || n > max_witness_order)
    throw InputError(fmt::format("n must be from 1 to {}", max_witness_order));
  const Parameters parameters(options, n);
  const auto tau = evaluate<double>(parameters.tau);
  if (tau < 1e-4 || tau > 100) throw InputError("tau must lie between 0.0001 and 100");
  Landscape landscape(parameters.direction);
  return confirm(
      realize(WorstStepSearch(landscape, tau)(n, evaluate<double>(parameters.theta)).state, landscape),
      std::move(options));
}

std::optional<Refutation> refute_safe_step(const std::string& direction, const Expr& tau, std::size_t min_n) {
  Landscape landscape{Direction(direction)};
  WorstStepSearch search(landscape, evaluate<double>(tau));
  std::set<std::size_t> orders{min_n, min_n + 1, min_n + 2};
  for (std::size_t n = 4; n <= largest_searched_n; n *= 4) orders.insert(std::max(n, min_n));
  std::optional<Refutation> best;
  for (const std::size_t n : orders) {
    if (n > max_witness_order) break;
    const auto found =
        critical_c(search, n, evaluate<double>(tau), best ? 0.998 * nearest_double(best->c) : 100);
    if (!found) continue;
    const Rational c = round_to_digits(*found * 1.0004, 4);
    StepWitness witness = find_worst_step(n, theorem_options({direction, tau, n, c}));
    if (!witness.unsafe) continue;
    best = Refutation{c, std::move(witness)};
    if (best->witness.unsafe_for_every_c) break;
  }
  return best;
}

std::string witness_json(const StepWitness& witness) {
  const RunOptions& options = witness.options;
  const Expr tau = positive_constant(options.tau, "tau");
  // Under the paper's direction and radius, its own claims say what the step does.
  if (Direction(options.direction).w() == Direction(RunOptions().direction).w() && tau == Expr(ratio(1, 2)))
    return witness_json(witness.problem, options, 1);
  const ClaimsFile file = safe_step_claims(options, witness.problem.q.size());
  return witness_json(witness.problem, options, 1, &file, &file.claims.front());
}

}  // namespace hlcp::detail
