#pragma once

#include "core/method/error_bound.hpp"

namespace hlcp::detail {

/// One step of the centre, whose values have the prefix c. W(t) is the step's length times w(t).
struct CentreStep {
  /// The centre's own mu, and ct = cx cy/cmu before the step.
  Interval mu;
  Intervals t;
  /// W(ct); and W' over a range that holds ct and the exact t.
  Intervals w, w_prime;
  /// The step taken, and its defect rho = W(ct) - (cy cΔx + cx cΔy)/cmu.
  Intervals dx, dy, defect;
  /// The centre's residual before the step.
  Intervals sigma;
};

/// Follows the errors dt = t - ct and m = 1 - cmu/mu apart from the error (ex, ey) of the iterate.
///
/// A damped step hardly contracts dt, and the mean does not contract m at all. Bounds that went through
/// (ex, ey) would lose a constant factor at each step. Here (ex, ey) reaches dt only by way of Δx Δy, which
/// is of second order. With h = t + W, and d the error of the step taken,
///
///     (y dx + x dy)/mu     = W' dt + m W + (1 - m) rho - (ey cΔx + ex cΔy)/mu
///     (y ex₊ + x ey₊)/mu   = h' dt + m h + (1 - m) rho - (ey cΔx + ex cΔy)/mu + ex ey/mu
///     t₊ - ct₊             = h' dt + rho + (dx Δy + dy cΔx)/mu - m cΔx cΔy/cmu
class ProductError {
 public:
  /// At a start, where the centre has the exact mu.
  explicit ProductError(const Intervals& dt);

  /// Returns the error after the step. `equations` brings mu, x, y, v and the new sigma.
  Radii step(const CentreStep& centre, ErrorEquations equations, const ErrorBound& bound, const Radii& error);

  /// mu becomes `factor` times itself, and 1 + `excess` is that factor over the centre's. `t` is ct₊.
  void scale_mu(const Interval& factor, const Interval& excess, const Intervals& t);
  /// Both mu become the means of their products; `mean` is that of t.
  void take_mean(const Interval& mean, const Intervals& t);

  [[nodiscard]] const Interval& m() const { return m_; }

 private:
  Spread dt_;
  /// The mean of dt, which is 0 once mu is the mean, and m.
  Interval mean_, m_;
};

}  // namespace hlcp::detail
