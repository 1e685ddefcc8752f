#pragma once

#include "core/method/direction.hpp"
#include "core/method/start.hpp"
#include "core/problem/monotone.hpp"
#include "hlcp/step.hpp"

namespace hlcp::detail {

/// The parameters of a run at one n, as constant expressions that any precision can evaluate.
struct Parameters {
  /// Throws InputError unless 0 < theta < 1, tau > 0 and eps > 0.
  Parameters(const RunOptions& options, std::size_t n);

  Direction direction;
  Expr tau, eps, theta;
};

/// Everything that a run needs and that does not depend on its arithmetic.
struct Setup {
  /// The problem that is run.
  Problem problem;
  Monotonicity monotonicity;
  Parameters parameters;
  std::optional<Start> start{};
  /// 1 + max(0, ceil(log(mu0 (n + 3/4)/eps)/theta)), if there is a start.
  std::optional<std::size_t> iteration_bound{};
  std::size_t max_iterations = 0;
  /// The user's problem, if `problem` is an embedding of it.
  std::optional<Problem> original{};
  /// Whether it is proved that `problem` has no strictly feasible point.
  bool has_no_interior = false;
};

Setup prepare_run(const Problem& problem, const RunOptions& options);

/// A formula without variables, such as the value of an option. Throws InputError unless it is positive.
Expr positive_constant(const std::string& text, const std::string& name);

}  // namespace hlcp::detail
