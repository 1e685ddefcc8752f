#include "core/method/error_bound.hpp"

#include "core/linear/exact_solve.hpp"
#include "core/linear/verified_solver.hpp"

namespace hlcp::detail {
namespace {

/// Keeps the error in an ellipsoid, |(ex/wx, ey/wy)| <= radius, with the weights x/v and y/v of the last
/// step.
///
/// If N b = M a and y a + x b = mu r, then v a/x and v b/y add up to r/v and have a nonnegative inner
/// product, so |(v a/x, v b/y)| <= |r/v|. The error is such a pair plus a shift s that absorbs sigma:
/// (0, sigma) for N = I, and otherwise (-z, z) with (N + M) z = sigma. The shift adds at most √2 times its
/// scaled norm to |r/v|, and that norm once more to the error.
class MonotoneBound final : public ErrorBound {
 public:
  /// For N = I.
  MonotoneBound() = default;
  /// `shift_gain` bounds |z| for |sigma| <= `row_sizes`.
  MonotoneBound(Doubles row_sizes, Doubles shift_gain)
      : row_sizes_(std::move(row_sizes)), shift_gain_(std::move(shift_gain)) {}

  bool advance(const ErrorEquations& e, Radii& radii) override {
    const std::size_t n = e.x.size();
    if (weights_.x.empty()) enclose_box(e, radii);
    const Interval largest_sigma = largest_in_rows(e.sigma);
    Interval forcing;
    Interval shift;
    Interval gain;
    for (std::size_t i = 0; i < n; ++i) {
      forcing = forcing + sqr(e.rho[i] / e.v[i]);
      gain = max(gain, (sqr(e.rho_x[i] * weights_.x[i]) + sqr(e.rho_y[i] * weights_.y[i])) / sqr(e.v[i]));
      const Interval x_weight = e.x[i] / e.v[i];
      const Interval y_weight = e.y[i] / e.v[i];
      if (shift_gain_.empty()) {
        shift = shift + sqr(e.sigma[i] / y_weight);
      } else {
        const Interval z = largest_sigma * shift_gain_[i];
        shift = shift + sqr(z / x_weight) + sqr(z / y_weight);
      }
      weights_.x[i] = x_weight.upper();
      weights_.y[i] = y_weight.upper();
    }
    radius_ = (sqrt(forcing) + sqrt(gain) * radius_ + 2.5 * sqrt(shift)).upper();
    for (std::size_t i = 0; i < n; ++i) {
      radii.x[i] = (radius_ * weights_.x[i]).upper();
      radii.y[i] = (radius_ * weights_.y[i]).upper();
    }
    return radius_.valid();
  }

  [[nodiscard]] double effect(const Intervals& sigma, const Doubles& x, const Doubles& y) const override {
    Doubles relative = magnitudes(sigma);
    const double largest = largest_in_rows(sigma);
    for (std::size_t i = 0; i < x.size(); ++i) {
      relative[i] =
          shift_gain_.empty() ? relative[i] / y[i] : largest * shift_gain_[i] / std::min(x[i], y[i]);
    }
    return largest_magnitude(relative);
  }

 private:
  [[nodiscard]] double largest_in_rows(const Intervals& sigma) const {
    double largest = 0;
    for (std::size_t i = 0; i < row_sizes_.size(); ++i)
      largest = max(largest, magnitude(sigma[i] / row_sizes_[i]));
    return largest;
  }

  void enclose_box(const ErrorEquations& e, const Radii& radii) {
    weights_ = {magnitudes(e.x), magnitudes(e.y)};
    Interval sum;
    for (std::size_t i = 0; i < e.x.size(); ++i) {
      sum = sum + sqr(Interval(radii.x[i]) / weights_.x[i]) + sqr(Interval(radii.y[i]) / weights_.y[i]);
    }
    radius_ = sqrt(sum).upper();
  }

  Doubles row_sizes_, shift_gain_;
  Radii weights_;
  Interval radius_;
};

/// Keeps the error in a box. With r the right side over x y, the relative error c = ex₊/x solves
/// (N Y + M X) c = N Y r - sigma, and ey₊/y = r - c.
class InverseBound final : public ErrorBound {
 public:
  explicit InverseBound(const Problem& problem) : solver_(problem.M, problem.N) {}

  bool advance(const ErrorEquations& e, Radii& radii) override {
    if (!solver_.prepare(e.x, e.y)) return false;
    Doubles y_r(e.x.size());
    for (std::size_t i = 0; i < y_r.size(); ++i) {
      y_r[i] = magnitude(
          e.mu * (e.rho[i] + e.rho_x[i] * plus_minus(radii.x[i]) + e.rho_y[i] * plus_minus(radii.y[i])) /
          e.x[i]);
    }
    const Doubles c = solver_.bound(y_r, magnitudes(e.sigma));
    for (std::size_t i = 0; i < c.size(); ++i) {
      radii.x[i] = (e.x[i] * c[i]).upper();
      radii.y[i] = (e.y[i] * c[i] + y_r[i]).upper();
    }
    return true;
  }

  [[nodiscard]] double effect(const Intervals& sigma, const Doubles& x, const Doubles& y) const override {
    return largest_magnitude(magnitudes(sigma)) / std::min(std::ranges::min(x), std::ranges::min(y));
  }

 private:
  VerifiedSolver solver_;
};

}  // namespace

std::unique_ptr<ErrorBound> make_error_bound(const Problem& problem, const Monotonicity& monotonicity) {
  const bool monotone = monotonicity.monotone == true;
  if (monotone && is_identity(problem.N)) return std::make_unique<MonotoneBound>();
  const std::size_t n = problem.q.size();
  if (n > max_dense_order) return nullptr;
  if (monotone) {
    VerifiedSolver sum(problem.M, problem.N);
    Doubles rows(n, underflow_guard);
    for (const Matrix* a : {&problem.M, &problem.N}) {
      for (std::size_t k = 0; k < a->entries().size(); ++k)
        rows[a->entries()[k].row] += std::abs(a->rounded()[k]);
    }
    if (sum.prepare(Intervals(n, 1.0), Intervals(n, 1.0)))
      return std::make_unique<MonotoneBound>(rows, sum.bound(rows));
  }
  return std::make_unique<InverseBound>(problem);
}

}  // namespace hlcp::detail
