#include "core/method/centre.hpp"

namespace hlcp::detail {

DoubleDoubleCentre::DoubleDoubleCentre(const Problem& problem, const Point& start)
    : system_(problem), residual_(problem) {
  for (const Rational& entry : start.x) x_.push_back(to_double_double(entry));
  for (const Rational& entry : start.y) y_.push_back(to_double_double(entry));
  const Doubles zero(x_.size());
  change_ = {zero, zero};
  values_.x = values_.y = Intervals(x_.size());
  move(zero, zero);
}

void DoubleDoubleCentre::move(const Doubles& x, const Doubles& y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x_[i] = x_[i] + x[i] * change_.a[i];
    y_[i] = y_[i] + y[i] * change_.b[i];
    values_.x[i] = enclosure(x_[i]);
    values_.y[i] = enclosure(y_[i]);
  }
  enclose_residual();
}

void DoubleDoubleCentre::enclose_residual() {
  residual_.enclose(x_, y_, values_.sigma);
  for (std::size_t i = 0; i < remainder_.size(); ++i) values_.sigma[i] = values_.sigma[i] + remainder_[i];
}

void DoubleDoubleCentre::aim_at(std::vector<WideInterval> q) {
  std::vector<DoubleDouble> rounded(q.size());
  for (std::size_t i = 0; i < q.size(); ++i) {
    const double high = approximate(q[i]);
    rounded[i] = DoubleDouble{high} + approximate(q[i] - high);
    q[i] = q[i] - rounded[i].high - rounded[i].low;
  }
  residual_.set_q(std::move(rounded));
  remainder_ = enclosures(q);
  enclose_residual();
}

bool DoubleDoubleCentre::advance(const Intervals& r, const ErrorBound& bound) {
  constexpr double harmless = 256 * unit_roundoff;
  const Doubles x = approximations(values_.x);
  const Doubles y = approximations(values_.y);
  if (!system_.solve_next({x, y, approximations(r), approximations(values_.sigma)}, change_)) return false;
  move(x, y);
  for (double previous = infinity;;) {
    const double effect = bound.effect(values_.sigma, x, y);
    const bool above_noise = std::ranges::any_of(
        values_.sigma, [](const Interval& s) { return abs(approximate(s)) > 8 * (s.upper() - s.lower()); });
    if (!(effect > harmless && effect < previous / 16 && above_noise)) return true;
    if (!system_.solve({x, y, Doubles(x.size()), approximations(values_.sigma)}, change_)) return false;
    move(x, y);
    previous = effect;
  }
}

WideCentre::WideCentre(const Problem& problem, const Point& start)
    : system_(problem),
      q_(convert<WideInterval>(problem.q)),
      values_{convert<WideInterval>(start.x), convert<WideInterval>(start.y), {}} {
  settle();
}

void WideCentre::settle() {
  for (WideInterval& entry : values_.x) entry = midpoint(entry);
  for (WideInterval& entry : values_.y) entry = midpoint(entry);
  sigma_ = system_.residual(q_, values_.x, values_.y);
  values_.sigma = enclosures(sigma_);
}

void WideCentre::aim_at(std::vector<WideInterval> q) {
  q_ = std::move(q);
  settle();
}

bool WideCentre::advance(const std::vector<WideInterval>& r, const ErrorBound& /*bound*/) {
  Change<WideInterval> change;
  if (!system_.solve_next({values_.x, values_.y, r, sigma_}, change)) return false;
  for (std::size_t i = 0; i < r.size(); ++i) {
    values_.x[i] = values_.x[i] * (1.0 + change.a[i]);
    values_.y[i] = values_.y[i] * (1.0 + change.b[i]);
  }
  settle();
  return true;
}

}  // namespace hlcp::detail
