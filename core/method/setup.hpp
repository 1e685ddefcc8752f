#pragma once

#include "core/method/algorithm.hpp"
#include "core/method/start.hpp"
#include "core/problem/membership.hpp"
#include "hlcp/step.hpp"

namespace hlcp::detail {

/// What to run, on any problem.
struct Plan {
  Algorithm algorithm;
  std::string eps = RunOptions().eps;
  std::optional<std::size_t> max_iterations{};
  /// The stage at which the first iteration begins. Only a witness against a later stage sets it.
  std::size_t first_stage = 0;
};

/// The parameters of a run at one n, as constant expressions that any precision can evaluate.
struct Parameters {
  /// Throws InputError unless 0 < theta < 1, eps > 0, and each length and each factor of mu is positive.
  Parameters(const Plan& plan, std::size_t n);

  /// Puts the parameters into a formula of the method.
  [[nodiscard]] Expr fix(const Expr& formula) const { return substitute(formula, values); }

  Expr tau, eps, theta;
  /// Of n, kappa, tau, theta and eps.
  Substitution values;
};

/// Everything that a run needs and that does not depend on its arithmetic.
struct Setup {
  Plan plan;
  /// The problem that is run.
  Problem problem;
  Parameters parameters;
  Monotonicity monotonicity;
  /// In the method's class.
  Membership membership{};
  std::optional<Start> start{};
  /// The method's own bound, if it states one and there is a start.
  std::optional<std::size_t> iteration_bound{};
  /// About how many iterations the run takes if it follows the central path; infinite if mu does not fall.
  double expected_iterations = 0;
  std::size_t max_iterations = 0;
  /// The user's problem, if `problem` is an embedding of it.
  std::optional<Problem> original{};
  /// Whether it is proved that `problem` has no strictly feasible point.
  bool has_no_interior = false;

  [[nodiscard]] const std::vector<StageRule>& stages() const { return plan.algorithm.stages; }
};

Setup prepare_run(const Problem& problem, const Plan& plan);

/// A formula without variables, such as the value of an option. Throws InputError unless it is positive.
Expr positive_constant(const std::string& text, const std::string& name);

}  // namespace hlcp::detail
