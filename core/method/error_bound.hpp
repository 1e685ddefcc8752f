#pragma once

#include <memory>

#include "core/linear/verified_residual.hpp"
#include "core/problem/monotone.hpp"

namespace hlcp::detail {

/// The linear system that the next error satisfies. Let (ex, ey) be the exact iterate minus the centre
/// that approximates it. The error after the step solves
///
///     y ex₊ + x ey₊ = mu (rho + rho_x ex + rho_y ey),     N ey₊ - M ex₊ = sigma
///
/// for some members of these intervals. x, y and v enclose the exact iterate.
struct ErrorEquations {
  Interval mu;
  Intervals x, y, v, rho, rho_x, rho_y, sigma;
};

/// |ex| <= x and |ey| <= y.
struct Radii {
  Doubles x, y;
};

/// Carries a bound on the error along a run.
class ErrorBound {
 public:
  ErrorBound() = default;
  ErrorBound(const ErrorBound&) = delete;
  ErrorBound& operator=(const ErrorBound&) = delete;
  virtual ~ErrorBound() = default;

  /// Turns the radii before a step into those after it. False if nothing could be verified.
  virtual bool advance(const ErrorEquations& equations, Radii& radii) = 0;
  /// Roughly the relative error that sigma alone would cause. It guides refinement, and proves nothing.
  [[nodiscard]] virtual double effect(const Intervals& sigma, const Doubles& x, const Doubles& y) const = 0;
};

/// For a certified monotone pair the bound costs O(n) a step; for any other, a dense inverse a step.
/// Null if the problem needs a dense matrix and is too large for one.
std::unique_ptr<ErrorBound> make_error_bound(const Problem& problem, const Monotonicity& monotonicity);

}  // namespace hlcp::detail
