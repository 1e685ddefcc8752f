#include "core/solve/solve.hpp"

#include "core/problem/monotone.hpp"
#include "core/program/lcp_programs.hpp"
#include "core/program/no_optimum.hpp"
#include "core/program/solve_program.hpp"
#include "core/solve/certify.hpp"
#include "core/solve/lcp_accuracy.hpp"
#include "core/solve/lemke.hpp"

namespace hlcp::detail {
namespace {

Attempt rounded(const Point& point) {
  Attempt attempt{{convert<double>(point.x), convert<double>(point.y)}};
  for (const Rational& entry : point.x) attempt.x_is_basic.push_back(entry != 0);
  return attempt;
}

/// Tries one way after another. Each returns whether the status is settled.
class Solver {
 public:
  Solver(const Problem& problem, double eps)
      : problem_(problem), eps_(eps), small_(problem.q.size() <= max_exact_lemke_order) {}

  Solution run() {
    // A solution far outside the start stalls the method, so it is tried again from further out.
    static_cast<void>(at_zero() || by_signs_of_a_row() || by_interior_points(1) || (small_ && by_lemke()) ||
                      by_least_violation(Precision::plain) || by_interior_points(1e4) ||
                      by_interior_points(1e8) || (!small_ && by_lemke()) ||
                      by_least_violation(Precision::doubled) || by_least_gap() ||
                      by_least_violation(Precision::wide) || take_exact(try_every_basis(problem_)));
    if (error_.error <= eps_) solution_.status = SolveStatus::solved;
    if (solution_.farkas && !(error_.error <= eps_ && error_.within_noise))
      solution_.status = SolveStatus::infeasible;
    if (failure_) solution_.iterations += failure_->iterations();
    return std::move(solution_);
  }

 private:
  bool take_exact(std::optional<Point> point) {
    if (!point || !is_solution(problem_, *point)) return false;
    solution_.attempt = rounded(*point);
    solution_.attempt.error = error_.error = 0;
    solution_.exact = std::move(point);
    return true;
  }

  bool take_farkas(RationalVector u) {
    if (is_farkas_certificate(problem_, u)) solution_.farkas = std::move(u);
    return solution_.farkas.has_value();
  }

  bool take(Attempt attempt) {
    const Attempt unfinished = attempt;
    if (const LcpError found = finish(problem_, attempt, eps_); found.error < error_.error) {
      error_ = found;
      solution_.attempt = std::move(attempt);
    }
    if (error_.error <= eps_ && !small_) return true;
    return (small_ || unfinished.error <= promising_error) &&
           take_exact(exact_solution(problem_, unfinished));
  }

  /// x = 0, where the signs of q allow it.
  bool at_zero() {
    const int least_sign = is_identity(problem_.N) ? 1 : 0;
    return std::ranges::all_of(
               problem_.q, [&](const Rational& entry) { return entry == 0 || sgn(entry) == least_sign; }) &&
           take_exact(Point{RationalVector(problem_.q.size()), problem_.q});
  }

  bool by_signs_of_a_row() {
    const std::size_t n = problem_.q.size();
    std::vector<bool> can_be_met(n);
    for (const auto& [i, j, value] : problem_.M.entries()) {
      if (sgn(value) == -sgn(problem_.q[i])) can_be_met[i] = true;
    }
    for (const auto& [i, j, value] : problem_.N.entries()) {
      if (sgn(value) == sgn(problem_.q[i])) can_be_met[i] = true;
    }
    for (std::size_t i = 0; i < n; ++i) {
      if (can_be_met[i] || problem_.q[i] == 0) continue;
      RationalVector u(n);
      u[i] = -sgn(problem_.q[i]);
      return take_farkas(u);
    }
    return false;
  }

  bool by_interior_points(double reach) {
    Attempt attempt = predictor_corrector(problem_, eps_, reach);
    solution_.iterations += attempt.iterations;
    return take(std::move(attempt));
  }

  bool by_lemke() {
    const auto point = lemke(problem_);
    if (!point) return false;
    Attempt attempt = rounded(*point);
    attempt.error = 0;
    return take_exact(point) || take(attempt);
  }

  bool by_least_violation(Precision precision) {
    if (!failure_) failure_.emplace(feasible_set_.emplace(as_minimization(feasible_set(problem_))));
    failure_->run(precision);
    return failure_->farkas() && take_farkas(farkas_vector(*failure_->farkas()));
  }

  /// The solver of programs can raise its precision.
  bool by_least_gap() {
    if (!is_identity(problem_.N) || decide_monotonicity(problem_).monotone != true) return false;
    const ProgramSolution least = solve_program(least_gap(problem_), eps_, true);
    solution_.iterations += least.iterations;
    if (least.status != SolveStatus::solved) return false;
    const RationalVector x = least.columns();
    const Point point{x, problem_.M * x + problem_.q};
    return take_exact(point) || take(rounded(point));
  }

  /// By the method's own measure, an attempt that is worth an exact solve.
  static constexpr double promising_error = 1e-6;

  const Problem& problem_;
  double eps_;
  bool small_;
  Solution solution_;
  LcpError error_;
  std::optional<Program> feasible_set_;
  std::optional<NoOptimumSearch> failure_;
};

}  // namespace

Solution solve_lcp(const Problem& problem, double eps) { return Solver(problem, eps).run(); }

}  // namespace hlcp::detail
