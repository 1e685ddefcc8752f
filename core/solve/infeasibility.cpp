#include "core/solve/infeasibility.hpp"

#include "core/problem/linear_program.hpp"
#include "core/solve/certify.hpp"

namespace hlcp::detail {
namespace {

/// The least weighted violation that counts as real when only floating point can tell.
constexpr double clear_violation = 1e-6;

/// A diagonal matrix of round numbers near the units, or near their inverses.
Matrix diagonal(const Doubles& units, bool inverse) {
  Entries entries;
  for (std::size_t i = 0; i < units.size(); ++i)
    entries.add(i, i,
                power(10, (inverse ? -1 : 1) * std::lround(std::log10(std::clamp(units[i], 1e-300, 1e300)))));
  return entries.build(units.size(), units.size());
}

/// The linear program  min Σ s  with  G z + s >= h,  where G z >= h, z >= 0 are the problem's constraints.
/// If `standard`, N is a positive diagonal matrix, and y needs no variable.
Problem least_violation(const Problem& problem, bool standard) {
  const std::size_t n = problem.q.size();
  const std::size_t copies = standard ? 1 : 2;
  Entries G;
  RationalVector h = RationalVector(n) - problem.q;
  G.add(0, 0, problem.M);
  if (copies == 2) {
    G.add(0, n, problem.N, -1);
    G.add(n, 0, problem.M, -1);
    G.add(n, n, problem.N);
    h.insert(h.end(), problem.q.begin(), problem.q.end());
  }
  G.add(0, h.size(), Matrix::identity(h.size()));
  RationalVector cost(h.size());
  cost.resize(2 * h.size(), 1);
  return optimality_conditions(G.build(h.size(), cost.size()), h, cost);
}

/// The multipliers of the problem's own rows, from a solution of that program.
RationalVector multipliers(const RationalVector& x, std::size_t n) {
  const std::size_t rows = x.size() / 3;
  RationalVector u(n);
  for (std::size_t i = 0; i < rows; ++i) u[i % n] += (i < n ? 1 : -1) * x[2 * rows + i];
  return u;
}

/// The part of u on the constraints of a linear program. It proves the program infeasible if anything does.
RationalVector dual_part(RationalVector u, const ProgramMap& program) {
  std::fill_n(u.begin(), program.primal_count, 0);
  return u;
}

}  // namespace

Infeasibility infeasible_row(const Problem& problem) {
  const std::size_t n = problem.q.size();
  std::vector<bool> can_be_met(n);
  for (std::size_t k = 0; k < problem.M.entries().size(); ++k) {
    const auto& [i, j, value] = problem.M.entries()[k];
    if (sgn(value) == -sgn(problem.q[i])) can_be_met[i] = true;
  }
  for (const auto& [i, j, value] : problem.N.entries()) {
    if (sgn(value) == sgn(problem.q[i])) can_be_met[i] = true;
  }
  for (std::size_t i = problem.program ? problem.program->primal_count : 0; i < n; ++i) {
    if (can_be_met[i] || problem.q[i] == 0) continue;
    RationalVector u(n);
    u[i] = -sgn(problem.q[i]);
    if (is_farkas_certificate(problem, u)) return {.found = true, .exact = u};
  }
  return {};
}

Infeasibility find_infeasibility(const Problem& problem, const Units& units) {
  const Matrix rows = diagonal(units.rows, true);
  const Problem balanced{rows * problem.M * diagonal(units.x, false),
                         rows * problem.N * diagonal(units.y, false), rows * problem.q};
  const Problem program = least_violation(balanced, is_identity(problem.N));
  const Attempt attempt = predictor_corrector(program, 1e-10);
  Infeasibility result{.iterations = attempt.iterations};
  const auto exact = exact_solution(program, attempt);
  // Floating point has the last word only where exact arithmetic cannot be tried.
  if (!exact && (attempt.error > 1e-8 || program.q.size() <= max_exact_solution_order)) return result;
  const RationalVector u =
      rows * multipliers(exact ? exact->x : RationalVector(attempt.point.x.begin(), attempt.point.x.end()),
                         problem.q.size());
  const auto shows = [&](const RationalVector& candidate) {
    return exact ? is_farkas_certificate(problem, candidate) : dot(problem.q, candidate) < -clear_violation;
  };
  result.found = shows(u);
  // The program splits into the violations of the primal and of the dual, so an optimal u shows each one that
  // there is.
  result.unbounded = result.found && problem.program && !shows(dual_part(u, *problem.program));
  if (result.found && exact)
    result.exact = problem.program && !result.unbounded ? dual_part(u, *problem.program) : u;
  return result;
}

}  // namespace hlcp::detail
