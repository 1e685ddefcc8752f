#include "core/solve/solve.hpp"

#include <fmt/format.h>

#include "core/io/problem_file.hpp"
#include "core/method/setup.hpp"
#include "core/problem/program_lcp.hpp"
#include "core/program/convexity.hpp"
#include "core/program/solve_program.hpp"
#include "core/solve/certify.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "experiments/cli/solve_output.hpp"

namespace hlcp::detail {
namespace {

constexpr const char* no_solution = "no solution was found";
constexpr std::size_t witness_entries_shown = 6;

/// Warns that a point passes the test although the exact data have no solution, and returns the words.
std::string warn_of_noise(const char* status) {
  std::string text =
      fmt::format("the exact data are {}, but only by as much as rounding them to double can cause", status);
  warn("warning: " + text);
  return text;
}

Doubles nearest(const std::vector<Exact>& values) {
  Doubles all(values.size());
  std::ranges::transform(values, all.begin(), [](const Exact& value) { return convert<double>(value); });
  return all;
}

SolveOutput solve_lcp(const Problem& problem, double eps, bool certify) {
  const std::optional<bool> monotone = decide_monotonicity(problem).monotone;
  if (monotone != true)
    warn(fmt::format("warning: the pair is {}, so the method may fail",
                     monotone ? "not monotone" : "not known to be monotone"));
  const Solution solution = solve(problem, eps);
  const bool solved = solution.status == SolveStatus::solved;
  SolveOutput output(solution.status, monotone, solution.iterations, solution.attempt.error);
  if (solved) output.set_point(solution.attempt.point.x, solution.attempt.point.y);
  const std::string reason = solved && solution.farkas ? warn_of_noise("infeasible") : no_solution;
  if (!certify) return output;
  if (solution.status == SolveStatus::infeasible) {
    output.certify_farkas(solution.farkas.value());
  } else if (!solved || solution.farkas) {
    output.leave_uncertified(reason);
  } else if (const Certification box = solution.exact ? certified_exactly(*solution.exact)
                                                      : certify_solution(problem, solution.attempt);
             box.proved()) {
    output.certify_box(box.text, box.x, box.y);
    // An exact solution may lie beside the computed one, where solutions are not unique.
    if (std::ranges::all_of(box.x, [](const Exact& entry) { return entry.rational().has_value(); }))
      output.set_point(nearest(box.x), nearest(box.y));
  } else {
    output.leave_uncertified(box.text);
  }
  return output;
}

std::string describe(const Program& program, const Convexity& convexity) {
  const char* const shape = program.maximize ? "concave" : "convex";
  const RationalVector& d = convexity.witness;
  if (d.empty()) return fmt::format("the objective is not known to be {}", shape);
  std::vector<std::string> entries;
  for (std::size_t j = 0; j < d.size() && entries.size() <= witness_entries_shown; ++j) {
    if (d[j] == 0) continue;
    entries.push_back(entries.size() < witness_entries_shown
                          ? fmt::format("d({}) = {:.6g}", j + 1, nearest_double(d[j]))
                          : "... (--json gives the whole witness)");
  }
  return fmt::format(
      "the objective is not {}: Q is not {} semidefinite, since d'Qd = {:.3g} for the witness {}", shape,
      program.maximize ? "negative" : "positive", nearest_double(dot(d, program.Q * d)),
      fmt::join(entries, ", "));
}

/// Says so if a proof of infeasibility rests on nothing but bounds that look like rounding noise.
void warn_of_tiny_bounds(const Program& program, const FarkasProof& proof) {
  constexpr double tiny = 1e-12;
  double largest = 0;
  for (const auto& [bounds, multipliers] :
       {std::pair{&program.rows, &proof.rows}, {&program.columns, &proof.columns}}) {
    for (std::size_t k = 0; k < 2 * bounds->size(); ++k) {
      if ((*multipliers)[k / 2].at(k % 2) != 0)
        largest = std::max(largest, std::abs((*bounds)[k / 2].end(k % 2 == 0 ? 1 : -1)->get_d()));
    }
  }
  if (largest < tiny)
    warn(fmt::format(
        "the conflict is between bounds of size {:.2g} or less; if those are rounding noise, set them to 0",
        largest));
}

/// A certificate is given as a Farkas vector of the optimality conditions.
RationalVector checked_farkas_vector(const Program& program, const ProgramSolution& solution) {
  RationalVector u = solution.farkas ? farkas_vector(program, *solution.farkas)
                                     : farkas_vector(program, solution.ray.value());
  if (!is_farkas_certificate(to_problem(program), u))
    throw std::logic_error("a Farkas vector failed its exact check");
  return u;
}

SolveOutput solve_as_program(const Program& program, double eps, bool certify) {
  const Convexity convexity = decide_convexity(program, certify);
  // Where the objective curves the wrong way, the conditions of optimality hold at points that are not
  // optimal.
  const ProgramSolution solution = convexity.within_noise
                                       ? solve_program(program, eps, certify && convexity.holds == true)
                                       : ProgramSolution();
  const bool solved = solution.status == SolveStatus::solved;
  SolveOutput output(solution.status, convexity.holds, solution.iterations, solution.point.error());
  if (solved) output.set_point(solution.point.x, solution.point.reduced_costs, solution.point.objective);
  std::string reason =
      solved ? "no exact optimum was found with the active bounds that the computed one suggests"
             : no_solution;
  if (convexity.holds != true) reason = describe(program, convexity);
  if (convexity.holds == false) output.set_witness(convexity.witness);
  if (!convexity.within_noise) warn(reason);
  if (convexity.within_noise && convexity.holds != true)
    warn("warning: " + reason + "; but it is so to within rounding, and is solved as if it were");
  if (solved && (solution.farkas || solution.ray))
    reason = warn_of_noise(solution.farkas ? "infeasible" : "unbounded");
  if (solution.status == SolveStatus::infeasible) warn_of_tiny_bounds(program, solution.farkas.value());
  if (!certify) return output;
  if (!solved && solution.status != SolveStatus::failed) {
    output.certify_farkas(checked_farkas_vector(program, solution));
  } else if (const auto& exact = solution.exact; exact && convexity.holds == true) {
    output.certify_box("exact rational arithmetic", convert<Exact>(exact->x),
                       convert<Exact>(exact->reduced_costs), Exact(exact->objective));
  } else {
    output.leave_uncertified(reason);
  }
  return output;
}

}  // namespace

ExitStatus execute(const SolveArguments& arguments, bool json) {
  const auto eps = evaluate<double>(positive_constant(arguments.eps, "eps"));
  const ProblemFile file = load_file(arguments.problem);
  for (const std::string& note : file.notes) warn(note);
  const SolveOutput output = file.program ? solve_as_program(*file.program, eps, arguments.certify)
                                          : solve_lcp(file.problem, eps, arguments.certify);
  return output.print(json) ? clean : no_answer;
}

}  // namespace hlcp::detail
