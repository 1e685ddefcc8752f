#include <fmt/core.h>

#include "core/solve/solve.hpp"
#include "experiments/benchmarks/baselines.hpp"
#include "experiments/benchmarks/measure.hpp"
#include "experiments/families/families.hpp"
#include "hlcp/audit.hpp"

namespace hlcp::bench {
namespace {

Problem dense_problem(std::size_t n) { return detail::generate({"random-monotone", n}); }

/// Seconds a step of a whole audit, its set-up included. Every check must hold.
double audit_step(const Problem& problem, Arithmetic arithmetic, const RunOptions& run = {}) {
  AuditResult result;
  const double elapsed = seconds([&] { result = audit(problem, {run, arithmetic}); });
  const auto all_held = [](const ClaimReport& claim) {
    return claim.held > 0 && claim.violated + claim.undecided + claim.not_applicable == 0;
  };
  if (result.status != RunStatus::converged || !std::ranges::all_of(result.claims, all_held))
    throw std::runtime_error("an audit was not clean");
  return elapsed / static_cast<double>(result.iterations);
}

void compare(const std::string& what, double ours, std::optional<double> theirs, double target) {
  if (!theirs) {
    fmt::print("{:62} skipped: built without this peer\n", what);
    return;
  }
  report(what,
         fmt::format("{:.1f} times faster ({:.3g} ms, {:.3g} ms)", *theirs / ours, 1e3 * ours, 1e3 * *theirs),
         fmt::format("{:g} times", target), *theirs >= target * ours);
}

}  // namespace

void measure_speed() {
  const Problem medium = dense_problem(500);
  const double plain = plain_step_in_double(medium, 200);
  compare("audit in double, n = 500, against the plain loop",
          audit_step(medium, Arithmetic::double_precision), plain, 6);

  const Problem large = dense_problem(1000);
  compare("audit in double, n = 1000, against the plain loop",
          audit_step(large, Arithmetic::double_precision), plain_step_in_double(large, 40), 30);

  const Problem small = dense_problem(100);
  compare("audit in quad, n = 100, against the plain loop in quad", audit_step(small, Arithmetic::quad),
          plain_step_in_quad(small, 40), 40);
  compare("interval audit, n = 500, against the plain loop in double",
          audit_step(medium, Arithmetic::interval), plain, 4);

  const Problem for_arb = dense_problem(200);
  compare("one interval step, n = 200, against arb_mat_solve", audit_step(for_arb, Arithmetic::interval),
          arb_solve(for_arb), 1000);

  const double shallow = audit_step(small, Arithmetic::interval, {.eps = "1e-8"});
  const double deep = audit_step(small, Arithmetic::interval, {.eps = "1e-30"});
  report(
      "an interval step, n = 100, to 1e-30 against 1e-8",
      fmt::format("{:.2f} times the time ({:.3g} ms, {:.3g} ms)", deep / shallow, 1e3 * deep, 1e3 * shallow),
      "at most 10", deep <= 10 * shallow);

  detail::Solution solution;
  const double ours = best_seconds(3, [&] { solution = detail::solve_lcp(large); });
  if (solution.status != detail::SolveStatus::solved) throw std::runtime_error("solve failed");
  const auto siconos = siconos_solve(large, solution.attempt.point.x);
  compare("solve, n = 1000, against Siconos's Lemke", ours,
          siconos ? std::optional(siconos->lemke) : std::nullopt, 4);
  compare("solve, n = 1000, against Siconos's Fischer-Burmeister Newton", ours,
          siconos ? std::optional(siconos->newton) : std::nullopt, 1);
}

}  // namespace hlcp::bench
