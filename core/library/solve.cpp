// The functions of hlcp/solve.hpp.

#include <fmt/format.h>

#include "core/arith/rounding.hpp"
#include "core/io/problem_file.hpp"
#include "core/method/setup.hpp"
#include "core/problem/program_lcp.hpp"
#include "core/problem/validate.hpp"
#include "core/program/nearly_convex.hpp"
#include "core/solve/certify.hpp"
#include "core/solve/solve.hpp"

namespace hlcp {
namespace detail {
namespace {

constexpr const char* no_solution = "no solution was found";
constexpr std::size_t witness_entries_shown = 6;
constexpr const char* by_farkas = "a Farkas certificate, checked in rational arithmetic";
constexpr const char* by_curvature =
    "a feasible point, and the witness as a ray from it, checked in rational arithmetic";

SolveResult result_of(SolveStatus status, std::optional<bool> monotone, std::size_t iterations,
                      double error) {
  SolveResult result{status, monotone, iterations};
  if ((status == SolveStatus::solved || status == SolveStatus::failed) && std::isfinite(error))
    result.error = error;
  return result;
}

void set_point(SolveResult& result, Doubles x, Doubles y) {
  result.x = std::move(x);
  result.y = std::move(y);
  for (Doubles* values : {&result.x, &result.y}) {
    for (double& value : *values) value += 0.0;  // no negative zeros
  }
}

/// Warns that a point passes the test although the exact data have no solution, and returns the words.
std::string warn_of_noise(SolveResult& result, const char* status) {
  std::string text =
      fmt::format("the exact data are {}, but only by as much as rounding them to double can cause", status);
  result.warnings.push_back("warning: " + text);
  return text;
}

Doubles nearest(const std::vector<Exact>& values) {
  Doubles all(values.size());
  std::ranges::transform(values, all.begin(), [](const Exact& value) { return convert<double>(value); });
  return all;
}

SolveResult solve_as_lcp(const Problem& problem, double eps, bool certify) {
  const std::optional<bool> monotone = decide_monotonicity(problem).monotone;
  const Solution solution = solve_lcp(problem, eps);
  const bool solved = solution.status == SolveStatus::solved;
  SolveResult result = result_of(solution.status, monotone, solution.iterations, solution.attempt.error);
  if (monotone != true)
    result.warnings.push_back(fmt::format("warning: the pair is {}, so the method may fail",
                                          monotone ? "not monotone" : "not known to be monotone"));
  if (solved) set_point(result, solution.attempt.point.x, solution.attempt.point.y);
  const std::string reason = solved && solution.farkas ? warn_of_noise(result, "infeasible") : no_solution;
  if (!certify) return result;
  if (solution.status == SolveStatus::infeasible) {
    result.certificate = {.method = by_farkas, .farkas = solution.farkas.value()};
  } else if (!solved || solution.farkas) {
    result.reason = reason;
  } else if (const Certification box = solution.exact ? certified_exactly(*solution.exact)
                                                      : certify_solution(problem, solution.attempt);
             box.proved()) {
    result.certificate = {box.text, enclosures(box.x), enclosures(box.y)};
    // An exact solution may lie beside the computed one, where solutions are not unique.
    if (std::ranges::all_of(box.x, [](const Exact& entry) { return entry.rational().has_value(); }))
      set_point(result, nearest(box.x), nearest(box.y));
  } else {
    result.reason = box.text;
  }
  return result;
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

const char* describe(Objection objection) {
  if (objection == Objection::flat_ray)
    return "the objective improves along a ray whose curvature is no more than rounding noise in Q, so that "
           "noise decides whether there is an optimum, and where";
  return objection == Objection::beaten
             ? "a point meets the conditions of optimality, but a feasible one has a better objective; "
               "rounding noise in Q can cause that where bounds are very distant"
             : "a point meets the conditions of optimality, but may be a saddle that rounding noise in Q "
               "made";
}

/// Says so if a proof of infeasibility rests on nothing but bounds that look like rounding noise.
void warn_of_tiny_bounds(SolveResult& result, const Program& program, const FarkasProof& proof) {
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
    result.warnings.push_back(fmt::format(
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

SolveResult solve_as_program(const Program& program, double eps, bool certify) {
  Convexity convexity = decide_convexity(program, certify);
  // Where the objective curves the wrong way, the conditions of optimality hold at points that are not
  // optimal.
  const auto [solution, objection] =
      convexity.within_noise ? solve_nearly_convex(program, convexity, eps, certify) : ExaminedSolution();
  const bool has_curved_ray =
      solution.ray && !program.is_linear() && dot(*solution.ray, program.Q * *solution.ray) != 0;
  if (has_curved_ray) {
    convexity.holds = false;
    convexity.witness = *solution.ray;
  }
  const bool solved = solution.status == SolveStatus::solved;
  SolveResult result =
      result_of(solution.status, convexity.holds, solution.iterations, solution.point.error());
  if (solved) {
    set_point(result, solution.point.x, solution.point.reduced_costs);
    result.objective = solution.point.objective + 0.0;
  }
  std::string reason =
      solved ? "no exact optimum was found with the active bounds that the computed one suggests"
             : no_solution;
  if (convexity.holds != true) reason = describe(program, convexity);
  if (convexity.holds == false) result.witness = convexity.witness;
  if (!convexity.within_noise || (has_curved_ray && !solved)) {
    result.warnings.push_back(reason);
  } else if (convexity.holds != true) {
    result.warnings.push_back(fmt::format("warning: {}; but it is so to within rounding{}", reason,
                                          objection ? "" : ", and is solved as if it were"));
  }
  if (objection && (solved || solution.status == SolveStatus::failed)) {
    reason = describe(*objection);
    const bool has_optimum = !certify && convexity.holds == true;
    result.warnings.push_back(fmt::format("{}{}{}", solved ? "warning: " : "", reason,
                                          has_optimum ? "; --certify seeks that of the exact data" : ""));
  }
  if (solved && (solution.farkas || solution.ray))
    reason = warn_of_noise(result, solution.farkas ? "infeasible" : "unbounded");
  if (solution.status == SolveStatus::infeasible)
    warn_of_tiny_bounds(result, program, solution.farkas.value());
  if (!certify) return result;
  if (solution.status == SolveStatus::unbounded && has_curved_ray) {
    result.certificate = {.method = by_curvature};
  } else if (!solved && solution.status != SolveStatus::failed) {
    result.certificate = {.method = by_farkas, .farkas = checked_farkas_vector(program, solution)};
  } else if (const auto& exact = solution.exact; exact && convexity.holds == true) {
    result.certificate = {"exact rational arithmetic", enclosures(convert<Exact>(exact->x)),
                          enclosures(convert<Exact>(exact->reduced_costs)),
                          enclosure(Exact(exact->objective))};
  } else {
    result.reason = reason;
  }
  return result;
}

}  // namespace
}  // namespace detail

SolveResult solve(const Problem& problem, const SolveOptions& options) {
  detail::require_sound_arithmetic();
  const auto eps = detail::evaluate<double>(detail::positive_constant(options.eps, "eps"));
  if (problem.program) return detail::solve_as_program(problem.program->source, eps, options.certify);
  detail::validate(problem);
  return detail::solve_as_lcp(problem, eps, options.certify);
}

SolveResult solve_file(const std::filesystem::path& path, const SolveOptions& options) {
  detail::require_sound_arithmetic();
  const auto eps = detail::evaluate<double>(detail::positive_constant(options.eps, "eps"));
  const detail::ProblemFile file = detail::load_file(path);
  SolveResult result = file.program ? detail::solve_as_program(*file.program, eps, options.certify)
                                    : detail::solve_as_lcp(file.problem, eps, options.certify);
  result.warnings.insert(result.warnings.begin(), file.notes.begin(), file.notes.end());
  return result;
}

}  // namespace hlcp
