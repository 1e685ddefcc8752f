#include "core/method/centring.hpp"

#include "core/arith/scalar.hpp"
#include "core/linear/newton_system.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_steps = 300;

/// A step length up to 1 that keeps each product x y above a hundredth of mu.
double damped_length(const RoundedPoint& point, const Change<double>& change, double mu) {
  double length = 1;
  for (std::size_t i = 0; i < point.x.size(); ++i) {
    const double t = point.x[i] * point.y[i] / mu;
    const auto keeps_room = [&] {
      const double x_factor = 1 + length * change.a[i];
      const double y_factor = 1 + length * change.b[i];
      return x_factor > 0.05 && y_factor > 0.05 && t * x_factor * y_factor > std::min(0.01, 0.9 * t);
    };
    while (length > 0 && !keeps_room()) length *= 0.8;
  }
  return length;
}

}  // namespace

std::pair<double, double> natural_scales(const Problem& problem) {
  const double q = largest_magnitude(convert<double>(problem.q));
  const auto scale = [q](const Matrix& a) {
    const double size = largest_magnitude(a.rounded());
    if (size == 0) return 1.0;
    return (q > 0 ? q : 1) / size;
  };
  return {scale(problem.M), scale(problem.N)};
}

std::optional<RoundedPoint> approximate_centre(const Problem& problem, double distance,
                                               const std::optional<RoundedPoint>& from) {
  const std::size_t n = problem.q.size();
  const auto [x_scale, y_scale] = natural_scales(problem);
  const double own_mu =
      from ? dot(from->x, from->y) / static_cast<double>(n) : std::max(1.0, x_scale * y_scale);
  const double mu = problem.mu0 ? nearest_double(*problem.mu0) : own_mu;
  const double stretch = std::sqrt(mu / (x_scale * y_scale));
  RoundedPoint point =
      from.value_or(RoundedPoint{Doubles(n, stretch * x_scale), Doubles(n, stretch * y_scale)});
  const double offset = 2 * distance / std::sqrt(static_cast<double>(n));

  NewtonSystem system(problem);
  Doubles sigma(n);
  if (!from) {
    sigma = convert<double>(problem.q);
    system.pair().M.add_product(point.x, sigma);
    system.pair().N.add_product(Doubles(n, -stretch * y_scale), sigma);
  }
  Doubles r(n);
  Change<double> change;
  for (int step = 0; step < max_steps; ++step) {
    for (std::size_t i = 0; i < n; ++i)
      r[i] = mu * (i % 2 == 0 ? 1 + offset : 1 - offset) / (point.x[i] * point.y[i]) - 1;
    if (largest_magnitude(sigma) == 0 && largest_magnitude(r) < 1e-3 * offset) return point;
    if (!system.solve({point.x, point.y, r, sigma}, change)) break;
    const double length = damped_length(point, change, mu);
    for (std::size_t i = 0; i < n; ++i) {
      point.x[i] *= 1 + length * change.a[i];
      point.y[i] *= 1 + length * change.b[i];
      sigma[i] *= 1 - length;
    }
    // Where there is no interior the point runs off to infinity.
    if (length < 1e-12 || largest_magnitude(point.x) > 1e18 * stretch * x_scale ||
        largest_magnitude(point.y) > 1e18 * stretch * y_scale)
      break;
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
