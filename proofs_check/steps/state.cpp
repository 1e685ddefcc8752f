#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

Expr half_p(const Direction& direction) { return direction.w() / (2 * sqrt(Direction::t())); }

Landscape::Landscape(const Direction& direction)
    : t_(evaluator_.add(Direction::t())),
      r_(evaluator_.add(half_p(direction))),
      slope_(evaluator_.add(direction.phi_prime())) {}

double Landscape::r(double t) {
  evaluator_.set(t_, t);
  return t > 0 && evaluator_.scalar(slope_) > 0 ? evaluator_.scalar(r_) : not_a_number;
}

double Landscape::r_anywhere(double t) {
  evaluator_.set(t_, t);
  return evaluator_.scalar(r_);
}

double Landscape::t_for(double target) {
  // r is positive below t = 1 and negative above. Walk outward with steps that grow, then halve.
  const double sign = target > 0 ? 1 : -1;
  double t = 1;
  double reached = 0;
  bool growing = true;
  for (double step = std::min(0.05, std::abs(target)); step > 1e-16 && t > 1e-12 && t < 1e12;
       step = growing ? std::min(2 * step, 0.1) : step / 2) {
    const double candidate = t * std::exp(-sign * step);
    const double value = sign * r(candidate);
    if (value > reached && value <= sign * target) {
      t = candidate;
      reached = value;
    } else {
      growing = false;
    }
  }
  return t;
}

double Landscape::next_t(double t, double b_squared, double theta) {
  const double mean = std::sqrt(t) + r(t);
  return mean > 0 && mean * mean > b_squared ? (mean * mean - b_squared) / (1 - theta) : not_a_number;
}

// At x = y = v and mu = 1 the step is Δx = dx, Δy = dy, so M must map dx to dy. With λ = dx'dy/dx'dx >= 0
// and z = dy - λ dx, which is orthogonal to dx, M = λI + (z e' - e z')/(e'dx) does, for any unit vector e.
// Other scales of x and y multiply M by a positive number.
Problem realize(const State& state, Landscape& landscape, const Scales& scales) {
  constexpr int digits = 13;
  RationalVector v;
  Doubles dx;
  Doubles dy;
  for (const auto& [count, t, b] : state) {
    const double r = landscape.r_anywhere(t);
    v.insert(v.end(), count, round_to_digits(std::sqrt(t), digits));
    dx.insert(dx.end(), count, r + b * std::copysign(1.0, r));
    dy.insert(dy.end(), count, r - b * std::copysign(1.0, r));
  }
  const std::size_t n = v.size();
  const auto pivot = static_cast<std::size_t>(
      std::ranges::max_element(dx, {}, [](double a) { return std::abs(a); }) - dx.begin());
  double lambda = dx[pivot] == 0 ? 1 : dot(dx, dy) / dot(dx, dx);
  if (lambda < 1e-12) lambda = 0;
  const Rational scale = scales.y / scales.x;
  Entries entries;
  for (std::size_t i = 0; i < n; ++i) {
    entries.add(i, i, scale * round_to_digits(lambda, digits));
    if (i == pivot || dx[pivot] == 0) continue;
    const Rational entry = scale * round_to_digits((dy[i] - lambda * dx[i]) / dx[pivot], digits);
    entries.add(i, pivot, entry);
    entries.add(pivot, i, -entry);
  }
  const Matrix M = entries.build(n, n);
  RationalVector x;
  RationalVector y;
  for (const Rational& entry : v) {
    x.emplace_back(entry * scales.x);
    y.emplace_back(entry * scales.y);
  }
  return {M, Matrix::identity(n), y - M * x, x, y, Rational(scales.x * scales.y)};
}

}  // namespace hlcp::detail
