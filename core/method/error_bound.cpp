#include "core/method/error_bound.hpp"

#include "core/arith/entrywise.hpp"
#include "core/linear/exact_solve.hpp"
#include "core/linear/inverse_norm.hpp"
#include "core/linear/verified_solver.hpp"

namespace hlcp::detail {
namespace {

/// Each of the two bounds narrows the other.
Spread narrowed(Spread z) {
  for (double& entry : z.each) entry = min(entry, z.norm);
  z.norm = min(z.norm, norm(points(z.each)).upper());
  return z;
}

/// Keeps the error in an ellipsoid, with the weights x/u and y/u of the last step. Here u = v √d, and d is 1
/// for a monotone pair.
///
/// If N b = M a and y a + x b = mu r, then u a/x and u b/y add up to √d r/v and have a nonnegative inner
/// product, so |(u a/x, u b/y)| <= |√d r/v|. The error is such a pair plus a shift s that absorbs sigma:
/// (0, sigma) for N = I, and otherwise (-z, z) with (N + M) z = sigma. The shift adds at most √2 times its
/// scaled norm to |√d r/v|, and that norm once more to the error.
class MonotoneBound final : public ErrorBound {
 public:
  /// `shift_gain` bounds |z| for |sigma| <= `row_sizes`; both are empty for N = I.
  explicit MonotoneBound(const RationalVector& d, Doubles row_sizes = {}, Doubles shift_gain = {})
      : roots_(convert<Interval>(d)), row_sizes_(std::move(row_sizes)), shift_gain_(std::move(shift_gain)) {
    for (Interval& entry : roots_) entry = sqrt(entry);
  }

  bool prepare(const Intervals& /*x*/, const Intervals& /*y*/) override { return true; }

  [[nodiscard]] Radii solve(const ErrorEquations& e, const Radii& error) const override {
    const Intervals divisor = roots_.empty() ? e.v : e.v / roots_;
    const Intervals u = roots_.empty() ? e.v : e.v * roots_;
    const Intervals x_weight = e.x / u;
    const Intervals y_weight = e.y / u;
    const Interval forcing = norm(e.rho / divisor);
    const Interval gain = largest(
        (sqr(e.rho_x * points(error.x_weight)) + sqr(e.rho_y * points(error.y_weight))) / sqr(divisor));
    const double extra = e.extra.each.empty() ? 0 : (Intervals(e.x.size(), 1.0) / divisor * e.extra).norm;
    const Interval radius =
        (forcing + sqrt(gain) * error.radius + extra + 2.5 * shift(e.sigma, x_weight, y_weight)).upper();
    return {magnitudes(x_weight * radius), magnitudes(y_weight * radius), magnitudes(x_weight),
            magnitudes(y_weight), radius.upper()};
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
    return row_sizes_.empty() ? 0 : largest(abs(sigma / points(row_sizes_))).upper();
  }

  /// Its scaled norm.
  [[nodiscard]] Interval shift(const Intervals& sigma, const Intervals& x_weight,
                               const Intervals& y_weight) const {
    if (shift_gain_.empty()) return norm(sigma / y_weight);
    const Intervals z = points(shift_gain_) * Interval(largest_in_rows(sigma));
    return sqrt(sqr(norm(z / x_weight)) + sqr(norm(z / y_weight)));
  }

  Intervals roots_;
  Doubles row_sizes_, shift_gain_;
};

/// Keeps the error in a box. With r the right side over x y, the relative error c = zx/x solves
/// (N Y + M X) c = N Y r - sigma, and zy/y = r - c.
class InverseBound final : public ErrorBound {
 public:
  explicit InverseBound(const Problem& problem) : solver_(problem.M, problem.N) {}

  bool prepare(const Intervals& x, const Intervals& y) override { return solver_.prepare(x, y); }

  [[nodiscard]] Radii solve(const ErrorEquations& e, const Radii& error) const override {
    Doubles y_r(e.x.size());
    for (std::size_t i = 0; i < y_r.size(); ++i) {
      const Interval forcing = e.extra.each.empty() ? e.rho[i] : e.rho[i] + plus_minus(e.extra.each[i]);
      y_r[i] = magnitude(
          e.mu * (forcing + e.rho_x[i] * plus_minus(error.x[i]) + e.rho_y[i] * plus_minus(error.y[i])) /
          e.x[i]);
    }
    const Doubles c = solver_.bound(y_r, magnitudes(e.sigma));
    Radii next{c, c};
    for (std::size_t i = 0; i < c.size(); ++i) {
      next.x[i] = (e.x[i] * c[i]).upper();
      next.y[i] = (e.y[i] * c[i] + y_r[i]).upper();
    }
    return next;
  }

  [[nodiscard]] double effect(const Intervals& sigma, const Doubles& x, const Doubles& y) const override {
    return largest_magnitude(magnitudes(sigma)) / std::min(std::ranges::min(x), std::ranges::min(y));
  }

 private:
  VerifiedSolver solver_;
};

}  // namespace

Spread spread_of(const Intervals& values) { return narrowed({magnitudes(values), infinity}); }

Spread operator*(const Intervals& factors, Spread z) {
  if (z.each.empty()) return {};
  z.each = magnitudes(points(z.each) * factors);
  z.norm = (largest(abs(factors)) * z.norm).upper();
  return narrowed(std::move(z));
}

Spread operator+(Spread a, const Spread& b) {
  if (!b.each.empty()) a.each = a.each.empty() ? b.each : magnitudes(points(a.each) + points(b.each));
  a.norm = (Interval(a.norm) + b.norm).upper();
  return narrowed(std::move(a));
}

// By the inequality of Cauchy and Schwarz in each coordinate.
Spread Radii::combined(const Intervals& a, const Intervals& b) const {
  Spread sum{magnitudes(abs(a) * points(x) + abs(b) * points(y)), infinity};
  if (!x_weight.empty())
    sum.norm = (sqrt(largest(sqr(a * points(x_weight)) + sqr(b * points(y_weight)))) * radius).upper();
  return narrowed(std::move(sum));
}

std::unique_ptr<ErrorBound> make_error_bound(const Problem& problem, const Monotonicity& monotonicity,
                                             const Membership& membership) {
  const bool certified = monotonicity.monotone == true || !membership.weights.empty();
  if (certified && is_identity(problem.N)) return std::make_unique<MonotoneBound>(membership.weights);
  const std::size_t n = problem.q.size();
  Doubles rows(n, underflow_guard);
  for (const Matrix* a : {&problem.M, &problem.N}) {
    for (std::size_t k = 0; k < a->entries().size(); ++k)
      rows[a->entries()[k].row] += std::abs(a->rounded()[k]);
  }
  if (certified && n > largest_dense_by_choice) {
    if (const auto gain = bound_sparse_solutions(problem.N + problem.M, rows))
      return std::make_unique<MonotoneBound>(membership.weights, rows, Doubles(n, *gain));
  }
  if (n > max_dense_order) return nullptr;
  if (certified) {
    VerifiedSolver sum(problem.M, problem.N);
    if (sum.prepare(Intervals(n, 1.0), Intervals(n, 1.0)))
      return std::make_unique<MonotoneBound>(membership.weights, rows, sum.bound(rows));
  }
  return std::make_unique<InverseBound>(problem);
}

}  // namespace hlcp::detail
