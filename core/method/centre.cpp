#include "core/method/centre.hpp"

#include "core/arith/entrywise.hpp"
#include "core/arith/working.hpp"

namespace hlcp::detail {

DoubleDoubleCentre::Half::Half(const RationalVector& start) {
  for (const Rational& entry : start) offset_.push_back(to_double_double(entry));
}

void DoubleDoubleCentre::Half::move(const Doubles& scale, const Doubles& change) {
  for (std::size_t i = 0; i < offset_.size(); ++i) offset_[i] = offset_[i] + scale[i] * change[i];
}

const RationalVector& DoubleDoubleCentre::Half::anchor() {
  anchor_.resize(offset_.size());
  high_ = rest_ = Intervals(offset_.size());
  for (std::size_t i = 0; i < offset_.size(); ++i) {
    anchor_[i] += exactly(std::exchange(offset_[i], {}));
    const double high = nearest_double(anchor_[i]);
    high_[i] = high;
    rest_[i] = Interval(Rational(anchor_[i] - high));
  }
  return anchor_;
}

Intervals DoubleDoubleCentre::Half::enclose() const {
  Doubles high(offset_.size());
  Doubles low(offset_.size());
  for (std::size_t i = 0; i < offset_.size(); ++i) {
    high[i] = offset_[i].high;
    low[i] = offset_[i].low;
  }
  return anchor_.empty() ? points(high) + points(low) : (points(high) + high_) + (points(low) + rest_);
}

bool DoubleDoubleCentre::Half::has_sunk(const Doubles& values) const {
  for (std::size_t i = 0; i < high_.size(); ++i) {
    if (values[i] < 0x1p-40 * high_[i].lower()) return true;
  }
  return false;
}

DoubleDoubleCentre::DoubleDoubleCentre(const Problem& problem, const Point& start)
    : problem_(problem),
      system_(problem),
      residual_(problem),
      x_(start.x),
      y_(start.y),
      anchor_residual_(problem.q) {
  enclose();
}

void DoubleDoubleCentre::move(const Doubles& x, const Doubles& y) {
  x_.move(x, change_.a);
  y_.move(y, change_.b);
  enclose();
}

void DoubleDoubleCentre::enclose() {
  values_.x = x_.enclose();
  values_.y = y_.enclose();
  residual_.enclose(x_.offset(), y_.offset(), values_.sigma);
  if (!remainder_.empty()) values_.sigma = std::move(values_.sigma) + remainder_;
}

void DoubleDoubleCentre::keep_residual(std::vector<WideInterval> residual) {
  kept_ = std::move(residual);
  aim();
}

void DoubleDoubleCentre::aim() {
  std::vector<DoubleDouble> rounded(anchor_residual_.size());
  if (kept_.empty()) {
    std::ranges::transform(anchor_residual_, rounded.begin(), to_double_double);
  } else {
    std::vector<WideInterval> q = convert<WideInterval>(anchor_residual_) - kept_;
    for (std::size_t i = 0; i < q.size(); ++i) {
      const double high = approximate(q[i]);
      rounded[i] = DoubleDouble{high} + approximate(q[i] - high);
      q[i] = q[i] - rounded[i].high - rounded[i].low;
    }
    remainder_ = enclosures(q);
  }
  residual_.set_q(std::move(rounded));
  enclose();
}

bool DoubleDoubleCentre::needs_anchor(const ErrorBound& bound, const Doubles& x, const Doubles& y) {
  if (!all_defined(values_.sigma) || !all_defined(values_.x) || !all_defined(values_.y)) return false;
  Doubles widths(x.size());
  for (std::size_t i = 0; i < widths.size(); ++i)
    widths[i] = values_.sigma[i].upper() - values_.sigma[i].lower();
  const double noise = bound.effect(plus_minus(widths), x, y);
  if (!least_noise_) least_noise_ = noise;
  return noise > std::max(16 * unit_roundoff, 256 * *least_noise_) || x_.has_sunk(x) || y_.has_sunk(y);
}

void DoubleDoubleCentre::anchor() {
  anchor_residual_ = residual(problem_, {x_.anchor(), y_.anchor()});
  least_noise_.reset();
  aim();
}

bool DoubleDoubleCentre::advance(const Intervals& r, const ErrorBound& bound) {
  constexpr double harmless = 256 * unit_roundoff;
  const Doubles x = approximations(values_.x);
  const Doubles y = approximations(values_.y);
  if (!system_.solve_next({x, y, approximations(r), approximations(values_.sigma)}, change_)) return false;
  move(x, y);
  if (needs_anchor(bound, x, y)) anchor();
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
      target_(q_),
      values_{convert<WideInterval>(start.x), convert<WideInterval>(start.y), {}} {
  settle();
}

void WideCentre::settle() {
  for (WideInterval& entry : values_.x) entry = midpoint(entry);
  for (WideInterval& entry : values_.y) entry = midpoint(entry);
  sigma_ = system_.residual(target_, values_.x, values_.y);
  values_.sigma = enclosures(sigma_);
}

void WideCentre::keep_residual(const std::vector<WideInterval>& residual) {
  target_ = q_ - residual;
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
