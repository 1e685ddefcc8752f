#include "core/method/product_error.hpp"

namespace hlcp::detail {
namespace {

template <std::invocable<std::size_t> Entry>
Intervals each_of(std::size_t n, Entry entry) {
  Intervals values(n);
  for (std::size_t i = 0; i < n; ++i) values[i] = entry(i);
  return values;
}

/// Encloses the mean of the entries.
Interval mean_of(const Spread& z) {
  const Interval n = static_cast<double>(z.each.size());
  Interval total;
  for (const double entry : z.each) total = total + entry;
  return plus_minus(min(total / n, z.norm / sqrt(n)).upper());
}

}  // namespace

ProductError::ProductError(const Intervals& dt) : dt_(spread_of(dt)), mean_(mean_of(dt_)) {}

Radii ProductError::step(const CentreStep& c, ErrorEquations e, const ErrorBound& bound, const Radii& error) {
  using I = std::size_t;
  const I n = c.t.size();
  const Spread carried = each_of(n, [&](I i) { return 1.0 + c.w_prime[i]; }) * dt_;
  e.rho_x = each_of(n, [&](I i) { return -c.dy[i] / e.mu; });
  e.rho_y = each_of(n, [&](I i) { return -c.dx[i] / e.mu; });

  e.rho = each_of(n, [&](I i) {
    return m_ * (c.t[i] + c.w[i]) + (1.0 - m_) * c.defect[i] + plus_minus(error.x[i]) * error.y[i] / e.mu;
  });
  e.extra = carried;
  Radii next = bound.solve(e, error);

  e.rho = each_of(n, [&](I i) { return m_ * c.w[i] + (1.0 - m_) * c.defect[i]; });
  e.extra = c.w_prime * dt_;
  e.sigma = each_of(n, [&](I i) { return e.sigma[i] - c.sigma[i]; });
  const Radii d = bound.solve(e, error);

  const Spread added =
      spread_of(each_of(n, [&](I i) { return c.defect[i] - m_ * c.dx[i] * c.dy[i] / c.mu; })) +
      d.combined(each_of(n, [&](I i) { return (c.dy[i] + plus_minus(d.y[i])) / e.mu; }),
                 each_of(n, [&](I i) { return c.dx[i] / e.mu; }));
  // Only the part of h' that differs between the coordinates moves the mean.
  const double common = approximate(c.w_prime.front());
  const Spread uneven = each_of(n, [&](I i) { return c.w_prime[i] - common; }) * dt_;
  dt_ = carried + added;
  mean_ = plus_minus(min(magnitude((1.0 + Interval(common)) * mean_ + mean_of(uneven) + mean_of(added)),
                         magnitude(mean_of(dt_))));
  return next;
}

// The new dt is (dt - excess ct)/factor.
void ProductError::scale_mu(const Interval& factor, const Interval& excess, const Intervals& t) {
  const Spread shift = spread_of(each_of(t.size(), [&](std::size_t i) { return excess * t[i]; }));
  dt_ = Intervals(t.size(), 1.0 / factor) * (dt_ + shift);
  mean_ = (mean_ + mean_of(shift)) / factor;
  m_ = (m_ + excess) / (1.0 + excess);
}

// Here dt - excess ct is the projection of dt along ct on the vectors of mean 0, whose norm is |ct|/(√n
// mean).
void ProductError::take_mean(const Interval& mean, const Intervals& t) {
  const Interval factor = mean + mean_;
  const Interval projected =
      dt_.norm * norm(t) / (sqrt(Interval(static_cast<double>(t.size()))) * mean * factor);
  scale_mu(factor, mean_ / mean, t);
  dt_.norm = min(dt_.norm, magnitude(projected));
  mean_ = 0.0;
}

}  // namespace hlcp::detail
