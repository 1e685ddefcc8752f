#pragma once

#include <memory>

#include "core/linear/verified_residual.hpp"
#include "core/problem/membership.hpp"

namespace hlcp::detail {

/// Bounds on a vector z: |z| <= each, and ‖z‖ <= norm. Without entries it stands for 0.
struct Spread {
  Doubles each{};
  double norm = 0;
};

/// For every z within `values`.
Spread spread_of(const Intervals& values);
/// For every product of such a vector and members of `factors`, entry by entry.
Spread operator*(const Intervals& factors, Spread z);
Spread operator+(Spread a, const Spread& b);

/// Bounds on a pair of vectors (ex, ey): |ex| <= x and |ey| <= y, and also ‖(ex/x_weight, ey/y_weight)‖ <=
/// radius if there are weights.
struct Radii {
  Doubles x, y;
  Doubles x_weight{}, y_weight{};
  double radius = 0;

  /// Bounds a ex + b ey.
  [[nodiscard]] Spread combined(const Intervals& a, const Intervals& b) const;
};

/// A linear system for the pair (zx, zy). With (ex, ey) the exact iterate minus the centre that approximates
/// it,
///
///     y zx + x zy = mu (rho + rho_x ex + rho_y ey + extra),     N zy - M zx = sigma
///
/// for some members of these intervals. x, y and v enclose the exact iterate.
struct ErrorEquations {
  Interval mu;
  Intervals x, y, v, rho, rho_x, rho_y, sigma;
  Spread extra;
};

/// Bounds the solutions of error equations.
class ErrorBound {
 public:
  ErrorBound() = default;
  ErrorBound(const ErrorBound&) = delete;
  ErrorBound& operator=(const ErrorBound&) = delete;
  virtual ~ErrorBound() = default;

  /// Must come first at each iterate. False if nothing can be verified there.
  virtual bool prepare(const Intervals& x, const Intervals& y) = 0;
  /// `error` bounds (ex, ey), and must have weights unless this bound gave it. A failure gives NaN.
  [[nodiscard]] virtual Radii solve(const ErrorEquations& equations, const Radii& error) const = 0;
  /// Roughly the relative error that sigma alone would cause. It guides refinement, and proves nothing.
  [[nodiscard]] virtual double effect(const Intervals& sigma, const Doubles& x, const Doubles& y) const = 0;
};

/// For a pair certified monotone, or with certified weights, the bound costs O(n) a step; for any other, a
/// dense inverse a step. Null if the problem needs a dense matrix and is too large for one.
std::unique_ptr<ErrorBound> make_error_bound(const Problem& problem, const Monotonicity& monotonicity,
                                             const Membership& membership);

}  // namespace hlcp::detail
