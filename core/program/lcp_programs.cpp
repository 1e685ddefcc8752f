#include "core/program/lcp_programs.hpp"

#include "core/program/solve_program.hpp"

namespace hlcp::detail {

Program feasible_set(const Problem& problem) {
  const std::size_t n = problem.q.size();
  const bool standard = is_identity(problem.N);
  const std::size_t columns = standard ? n : 2 * n;
  Program program{
      problem.M, RationalVector(columns), 0, false, {}, std::vector(columns, Bounds{Rational(0)})};
  for (const Rational& entry : problem.q)
    program.rows.push_back({Rational(-entry), standard ? std::nullopt : std::optional<Rational>(-entry)});
  if (standard) return program;
  Entries A;
  A.add(0, 0, problem.M);
  A.add(0, n, problem.N, -1);
  program.A = A.build(n, columns);
  return program;
}

Program least_gap(const Problem& problem) {
  Program program = feasible_set(problem);
  program.cost = problem.q;
  program.Q = problem.M + transpose(problem.M);
  return program;
}

RationalVector farkas_vector(const FarkasProof& proof) {
  RationalVector u;
  for (const auto& [lower, upper] : proof.rows) u.emplace_back(lower - upper);
  return u;
}

// x and y are t e plus the columns of the feasible set, and t is a last column.
Interior find_interior(const Problem& problem, bool exactly) {
  const std::size_t n = problem.q.size();
  const RationalVector e(n, 1);
  Program program = feasible_set(problem);
  Entries A;
  A.add(0, 0, program.A);
  A.add(0, program.columns.size(), as_column(problem.M * e - problem.N * e));
  program.columns.push_back({Rational(0), Rational(1)});
  program.cost.emplace_back(1);
  program.maximize = true;
  program.A = A.build(n, program.columns.size());
  const ProgramSolution solution = solve_program(program, 1e-8, exactly);
  if (solution.farkas || (solution.exact && solution.exact->objective == 0)) return {.is_empty = true};
  if (!solution.exact &&
      (exactly || solution.status != SolveStatus::solved || !(solution.point.objective > 0)))
    return {};
  const RationalVector z = solution.columns();
  Point point;
  for (std::size_t k = 0; k + 1 < z.size(); ++k) (k < n ? point.x : point.y).emplace_back(z[k] + z.back());
  if (point.y.empty()) point.y = problem.M * point.x + problem.q;
  return {point};
}

}  // namespace hlcp::detail
