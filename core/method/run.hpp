#pragma once

#include <functional>

#include "core/method/setup.hpp"

namespace hlcp::detail {

/// What exact reasoning adds to a step.
struct StepFacts {
  /// Its place among the stages of all iterations, from 1.
  std::size_t number = 0;
  /// The step starts from an exactly centred point, so it does not move.
  bool on_centre = false;
  /// Rounding left the sign of dxdy open, and the certificate of monotonicity settled it.
  bool sign_from_certificate = false;
};

template <Scalar T>
struct Outcome {
  RunStatus status = RunStatus::converged;
  /// Why the run broke down.
  std::string reason{};
  std::size_t iterations = 0;
  /// The number of the last step that was taken.
  std::size_t last_step = 0;
  std::size_t factorizations = 0;
  T gap{};
  std::vector<T> x{}, y{};
  /// Both are 0 after a feasible start.
  Exact nu{}, residual{};
};

/// Sees each step, and returns false to stop the run.
template <Scalar T>
using Observer = std::function<bool(const Step<T>&, const StepFacts&)>;

/// The method of the setup, for T = double, Quad, Interval or WideInterval. For intervals every value
/// encloses that of the exact algorithm; a run that cannot tell what the algorithm does breaks down.
template <Scalar T>
Outcome<T> run(const Setup& setup, const Start& start, const Observer<T>& observer);

/// The first step from an exactly centred start, with every rational value exact.
Step<Exact> step_on_centre(const Setup& setup, const Start& start);

}  // namespace hlcp::detail
