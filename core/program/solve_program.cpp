#include "core/program/solve_program.hpp"

#include "core/program/no_optimum.hpp"

namespace hlcp::detail {
namespace {

/// Up to this many columns, rows and entries together, exact arithmetic costs next to nothing.
constexpr std::size_t max_small_size = 1500;

bool is_small(const Program& program) {
  return program.columns.size() + program.rows.size() + program.A.entries().size() +
             program.Q.entries().size() <=
         max_small_size;
}

/// An optimum may lie so far out, between distant bounds, that rounding it to double spoils its objective.
bool survives_rounding(const Program& program, const RationalVector& x, double eps) {
  RationalVector rounded;
  for (const Rational& entry : x) rounded.emplace_back(std::clamp(nearest_double(entry), -DBL_MAX, DBL_MAX));
  const Rational objective = objective_at(program, x);
  return abs(objective_at(program, rounded) - objective) <= std::max(eps, 1e-12) * abs(objective);
}

void take_exact(const Program& program, const PrimalDual<Rational>& optimum, ProgramSolution& solution) {
  const ExactOptimum& exact =
      solution.exact.emplace(optimum.x, reduced_costs(program, optimum), objective_at(program, optimum.x));
  solution.point = {convert<double>(exact.x), convert<double>(exact.reduced_costs),
                    nearest_double(exact.objective), 0, 0};
}

void change_sense(ProgramSolution& solution) {
  solution.point.objective = -solution.point.objective;
  for (double& entry : solution.point.reduced_costs) entry = -entry;
  if (!solution.exact) return;
  solution.exact->objective = -solution.exact->objective;
  for (Rational& entry : solution.exact->reduced_costs) entry = -entry;
}

}  // namespace

ProgramSolution solve_program(const Program& program, double eps, bool wants_exact) {
  if (auto proof = crossed_bounds(program))
    return {.status = SolveStatus::infeasible, .farkas = std::move(proof)};
  const bool small = is_small(program);
  OptimumSearch search(as_minimization(program), eps);
  NoOptimumSearch failure(search.program());
  for (const Precision precision : all_precisions) {
    search.run(precision, wants_exact || small);
    if (const auto& exact = search.exact()) {
      if (!small || survives_rounding(search.program(), exact->x, eps)) break;
    } else if (small || wants_exact || !search.passed()) {
      failure.run(precision);
      if (failure.farkas() || failure.ray()) break;
    } else {
      break;
    }
  }
  ProgramSolution solution{.iterations = search.iterations() + failure.iterations(),
                           .point = search.best(),
                           .farkas = failure.farkas(),
                           .ray = failure.ray()};
  if (search.exact()) take_exact(search.program(), *search.exact(), solution);
  if (program.maximize) change_sense(solution);
  if (solution.point.error() <= eps) solution.status = SolveStatus::solved;
  if ((solution.farkas || solution.ray) && !(search.passed() && solution.point.within_noise))
    solution.status = solution.farkas ? SolveStatus::infeasible : SolveStatus::unbounded;
  return solution;
}

}  // namespace hlcp::detail
