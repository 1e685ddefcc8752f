#include "core/program/nearly_convex.hpp"

#include "core/arith/rational.hpp"
#include "core/linear/relative_residual.hpp"
#include "core/linear/semidefinite.hpp"
#include "core/program/no_optimum.hpp"

namespace hlcp::detail {
namespace {

/// A direction is flat if its curvature is at most this share of what the diagonal of Q alone gives it.
constexpr double flat_share = 1e-14;
/// Any shift serves a convex program, and a smaller one shows a slighter slope.
constexpr double share_if_convex = 1e-18;
constexpr double eps_of_a_ray = 1e-8;
/// The most columns with a negative diagonal entry that are each tried as a direction.
constexpr std::size_t max_columns_tried = 64;

/// Lowers `step` to where the first of the values, moving at these rates, meets a bound.
void limit_step(const std::vector<Bounds>& bounds, const RationalVector& values, const RationalVector& rates,
                std::optional<Rational>& step) {
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    const auto& end = bounds[k].end(-sgn(rates[k]));
    if (rates[k] == 0 || !end) continue;
    const Rational room = std::max<Rational>((*end - values[k]) / rates[k], 0);
    if (!step || room < *step) step = room;
  }
}

class NearlyConvexSolver {
 public:
  NearlyConvexSolver(const Program& program, const Convexity& convexity, double eps)
      : given_(program),
        program_(as_minimization(program)),
        convexity_(convexity),
        eps_(eps),
        flatness_(diagonal_sizes(program_.Q, flat_share)),
        shift_(convexity.holds == true ? diagonal_sizes(program_.Q, share_if_convex) : convexity.shift) {}

  /// An optimum is then a true one, but noise alone may be what keeps it from infinity.
  ExaminedSolution solve_convex(bool wants_certificate) {
    ProgramSolution solution = solve_program(given_, eps_, wants_certificate);
    if (solution.status != SolveStatus::solved) return finished(std::move(solution));
    const RationalVector x = solution.columns();
    if (dot(x, flatness_ * x) < abs(dot(program_.cost, x)) || !flat_descent())
      return finished(std::move(solution));
    if (!wants_certificate || !solution.exact) solution = {.iterations = solution.iterations};
    return finished(std::move(solution), Objection::flat_ray);
  }

  ExaminedSolution solve_doubtful() {
    if (!convexity_.witness.empty()) add_direction(convexity_.witness);
    add_negative_columns();
    if (const auto d = flat_descent()) {
      directions_.insert(directions_.begin(), *d);
      is_convex_on([&](std::size_t j) { return (*d)[j] != 0; });
      return without_optimum(Objection::flat_ray);
    }
    ProgramSolution solution = solve_program(given_, eps_);
    if (solution.status != SolveStatus::solved) return finished(std::move(solution));
    const RationalVector x = solution.columns();
    if (const auto objection = objection_to(x)) {
      iterations_ += solution.iterations;
      return without_optimum(*objection);
    }
    if (!solution.ray && is_feasible(program_, x)) solution.ray = known_ray();
    return finished(std::move(solution));
  }

 private:
  [[nodiscard]] ExaminedSolution finished(ProgramSolution solution,
                                          std::optional<Objection> objection = std::nullopt) const {
    solution.iterations += iterations_;
    return {std::move(solution), objection};
  }

  /// The optimum of the convex program that the shift makes of this one.
  ProgramSolution solve_shifted(Program program, double eps, bool wants_exact) {
    program.Q = program.Q + shift_;
    ProgramSolution solution = solve_program(program, eps, wants_exact);
    iterations_ += solution.iterations;
    return solution;
  }

  /// A direction that meets no bound, descends, and is flat. The shifted objective has its least value over
  /// the recession cone far out along such a direction, if there is one.
  std::optional<RationalVector> flat_descent() {
    if (program_.cost == RationalVector(program_.cost.size())) return std::nullopt;
    std::optional<RationalVector> found;
    // Only an exact direction can be a ray, but most programs have none that is worth the exact solve.
    for (const bool exactly : {false, true}) {
      const ProgramSolution least = solve_shifted(recession_cone(program_), eps_of_a_ray, exactly);
      if (least.status == SolveStatus::unbounded) return least.ray;
      if (least.status != SolveStatus::solved) break;
      const RationalVector d = least.columns();
      if (dot(program_.cost, d) >= 0 || dot(d, program_.Q * d) >= dot(d, flatness_ * d)) return std::nullopt;
      found = d;
      if (least.exact) break;
    }
    return found;
  }

  void add_direction(const RationalVector& d) {
    directions_.push_back(d);
    directions_.push_back(RationalVector(d.size()) - d);
  }

  void add_negative_columns() {
    std::size_t count = 0;
    for (const auto& [i, j, value] : program_.Q.entries()) {
      if (i != j || value > 0 || ++count > max_columns_tried) continue;
      RationalVector unit(program_.columns.size());
      unit[j] = 1;
      add_direction(unit);
    }
  }

  /// Whether Q is shown to be semidefinite on the chosen columns. A witness becomes a direction to try.
  template <std::predicate<std::size_t> Chosen>
  bool is_convex_on(Chosen is_chosen) {
    Indices chosen;
    for (std::size_t j = 0; j < program_.columns.size(); ++j) {
      if (is_chosen(j)) chosen.push_back(j);
    }
    const Semidefiniteness part = decide_semidefinite(submatrix(program_.Q, chosen, chosen));
    if (part.holds == false) {
      RationalVector d(program_.columns.size());
      for (std::size_t k = 0; k < chosen.size(); ++k) d[chosen[k]] = part.witness[k];
      add_direction(d);
    }
    return part.holds == true;
  }

  [[nodiscard]] std::optional<RationalVector> known_ray() const {
    const auto ray = std::ranges::find_if(
        directions_, [&](const RationalVector& d) { return is_descending_ray(program_, d); });
    return ray == directions_.end() ? std::nullopt : std::optional(*ray);
  }

  /// Whether the objective at x could change by that much and stay the same for the user: each of two
  /// answers may be off by eps.
  [[nodiscard]] bool is_negligible(const Rational& change, const RationalVector& x) const {
    const Rational objective = objective_at(program_, x);
    const Rational size = std::max<Rational>(abs(objective), abs(objective - program_.constant));
    return change <= 2 * Rational(eps_) * size ||
           is_noise(nearest_double(change), nearest_double(dot(x, flatness_ * x)) / flat_share);
  }

  /// Whether the objective is better where a line from x meets a bound.
  [[nodiscard]] bool is_beaten_along(const RationalVector& d, const RationalVector& x) const {
    std::optional<Rational> step;
    limit_step(program_.columns, x, d, step);
    limit_step(program_.rows, program_.A * x, program_.A * d, step);
    if (!step || *step == 0) return false;
    const RationalVector bend = program_.Q * d;
    const Rational slope = dot(program_.cost, d) + dot(x, bend);
    return !is_negligible(-*step * (slope + *step * dot(d, bend) / 2), x);
  }

  /// For a point that meets the conditions of optimality. It passes if a convex program within noise of this
  /// one has the same optimal value, or else if it is a minimum over the columns that are off their bounds;
  /// and if nothing beats it.
  std::optional<Objection> objection_to(const RationalVector& x) {
    bool is_stable = is_negligible(dot(x, shift_ * x), x);
    if (!is_stable) {
      if (const ProgramSolution rival = solve_shifted(program_, eps_, false);
          rival.status == SolveStatus::solved) {
        const Rational gain = objective_at(program_, x) - objective_at(program_, rival.columns());
        if (!is_negligible(gain, x)) return Objection::beaten;
        is_stable = is_negligible(-gain, x);
      }
    }
    const auto is_inside = [&](std::size_t j) {
      const auto is_at = [&](const std::optional<Rational>& end) {
        return end && nearest_double(*end) == nearest_double(x[j]);
      };
      return !is_at(program_.columns[j].lower) && !is_at(program_.columns[j].upper);
    };
    if (!is_stable && (!is_convex_on(is_inside) || known_ray())) return Objection::saddle;
    if (std::ranges::any_of(directions_, [&](const RationalVector& d) { return is_beaten_along(d, x); }))
      return Objection::beaten;
    return std::nullopt;
  }

  /// `infeasible` or `unbounded` where that can be proved, and else `failed`.
  ExaminedSolution without_optimum(Objection objection) {
    NoOptimumSearch search(program_, known_ray());
    for (const Precision precision : all_precisions) {
      if (!search.farkas() && !search.ray()) search.run(precision);
    }
    ProgramSolution solution{
        .iterations = search.iterations(), .farkas = search.farkas(), .ray = search.ray()};
    if (solution.farkas) solution.status = SolveStatus::infeasible;
    if (solution.ray) solution.status = SolveStatus::unbounded;
    return finished(std::move(solution), objection);
  }

  const Program& given_;
  Program program_;
  const Convexity& convexity_;
  double eps_;
  /// Both are diagonal. The second makes Q semidefinite.
  Matrix flatness_, shift_;
  /// Along these the objective curves down, or may.
  std::vector<RationalVector> directions_;
  /// Those that no solution at hand counts.
  std::size_t iterations_ = 0;
};

}  // namespace

ExaminedSolution solve_nearly_convex(const Program& program, const Convexity& convexity, double eps,
                                     bool wants_certificate) {
  if (program.is_linear() || crossed_bounds(program)) return {solve_program(program, eps, wants_certificate)};
  NearlyConvexSolver solver(program, convexity, eps);
  return convexity.holds == true ? solver.solve_convex(wants_certificate) : solver.solve_doubtful();
}

}  // namespace hlcp::detail
