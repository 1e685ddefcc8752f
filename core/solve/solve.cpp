#include "core/solve/solve.hpp"

#include <array>

#include "core/arith/scalar.hpp"

namespace hlcp::detail {
namespace {

/// x = 0, where the signs of q allow it.
std::optional<Attempt> trivial_solution(const Problem& problem) {
  const int least_sign = is_identity(problem.N) ? 1 : 0;
  if (!std::ranges::all_of(problem.q,
                           [&](const Rational& entry) { return entry == 0 || sgn(entry) == least_sign; }))
    return std::nullopt;
  const std::size_t n = problem.q.size();
  return Attempt{{Doubles(n), convert<double>(problem.q)}, 0, 0, std::vector<bool>(n)};
}

}  // namespace

Solution solve(const Problem& problem, double eps) {
  if (auto attempt = trivial_solution(problem)) return {SolveStatus::solved, 0, std::move(*attempt)};
  if (auto row = infeasible_row(problem); row.found)
    return {.status = SolveStatus::infeasible, .farkas = std::move(row.exact)};
  Solution solution;
  // A solution far outside the start stalls the method, so a failure is tried again from further out.
  for (const double reach : {1.0, 1e4, 1e8}) {
    Attempt attempt = predictor_corrector(problem, eps, reach);
    solution.iterations += attempt.iterations;
    if (reach == 1 || attempt.error < solution.attempt.error) solution.attempt = std::move(attempt);
    if (solution.attempt.error <= eps) {
      solution.status = SolveStatus::solved;
      break;
    }
    if (reach > 1) continue;
    Infeasibility infeasibility = find_infeasibility(problem, solution.attempt.units);
    solution.iterations += infeasibility.iterations;
    if (!infeasibility.found) continue;
    solution.status = infeasibility.unbounded ? SolveStatus::unbounded : SolveStatus::infeasible;
    solution.farkas = std::move(infeasibility.exact);
    if (solution.farkas) break;
  }
  return solution;
}

std::string_view name_of(SolveStatus status) {
  constexpr std::array names{"solved", "infeasible", "unbounded", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace hlcp::detail
