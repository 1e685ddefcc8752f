#include "core/solve/scaling.hpp"

#include "core/arith/scalar.hpp"

namespace hlcp::detail {
namespace {

constexpr int balancing_rounds = 6;

/// Raises each row's entry of `largest` to the scaled entries of that row.
void raise_rows(const Columns<double>& a, const Doubles& column_unit, Doubles& largest) {
  for (std::size_t j = 0; j < column_unit.size(); ++j) {
    a.pattern.for_each_at_once(j, [rows = largest.data(), values = a.values.data(), unit = column_unit[j]](
                                      std::size_t i, std::size_t k) {
      const double size = std::abs(values[k]) * unit;
      rows[i] = size > rows[i] ? size : rows[i];
    });
  }
}

double column_size(const Columns<double>& a, std::size_t j, const Doubles& row_weight) {
  double largest = 0;
  a.pattern.for_each(j, [&](std::size_t i, std::size_t k) {
    largest = std::max(largest, std::abs(a.values[k]) * row_weight[i]);
  });
  return largest;
}

void add_sizes(const Columns<double>& a, const Doubles& x, Doubles& sum) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    a.pattern.for_each_at_once(j, [rows = sum.data(), values = a.values.data(), xj = x[j]](
                                      std::size_t i, std::size_t k) { rows[i] += std::abs(values[k]) * xj; });
  }
}

}  // namespace

// Rows get size 1, and x and y are scaled inversely, which keeps a monotone pair monotone, until the
// columns of M and N match. Last, everything is scaled so that q has size 1.
Scaling::Scaling(const RoundedPair& pair, Doubles q)
    : pair_(pair), q_(std::move(q)), x_unit_(q_.size(), 1), y_unit_(x_unit_) {
  const std::size_t n = q_.size();
  Doubles weight(n);
  for (int round = 0;; ++round) {
    row_unit_.assign(n, 0);
    raise_rows(pair.M, x_unit_, row_unit_);
    raise_rows(pair.N, y_unit_, row_unit_);
    std::ranges::replace(row_unit_, 0.0, 1.0);
    if (round == balancing_rounds) break;
    for (std::size_t i = 0; i < n; ++i) weight[i] = 1 / row_unit_[i];
    double change = 1;
    for (std::size_t j = 0; j < n; ++j) {
      const double ratio =
          column_size(pair.N, j, weight) * y_unit_[j] / (column_size(pair.M, j, weight) * x_unit_[j]);
      if (!std::isnormal(ratio)) continue;
      x_unit_[j] *= std::sqrt(ratio);
      y_unit_[j] = 1 / x_unit_[j];
      change = std::max({change, ratio, 1 / ratio});
    }
    if (change < 2) round = balancing_rounds - 1;
  }
  double size = 0;
  for (std::size_t i = 0; i < n; ++i) size = std::max(size, std::abs(q_[i]) / row_unit_[i]);
  double drive = 0;
  for (std::size_t i = 0; i < n; ++i) drive = std::max(drive, -q_[i] / row_unit_[i]);
  if (pair.standard && drive > 0) drive_ = drive / size;
  for (Doubles* units : {&x_unit_, &y_unit_, &row_unit_}) {
    for (double& unit : *units) unit *= size > 0 ? size : 1;
  }
}

RoundedPoint Scaling::uniform_point(double size) const {
  RoundedPoint point{x_unit_, y_unit_};
  for (double& entry : point.x) entry *= size;
  for (double& entry : point.y) entry *= size;
  return point;
}

Doubles Scaling::residual(const RoundedPoint& point) const {
  Doubles sigma = q_;
  Doubles minus_y = point.y;
  for (double& entry : minus_y) entry = -entry;
  pair_.M.add_product(point.x, sigma);
  pair_.N.add_product(minus_y, sigma);
  return sigma;
}

double Scaling::infeasibility(const RoundedPoint& point) const {
  const Doubles sigma = residual(point);
  Doubles terms(q_.size());
  add_sizes(pair_.M, point.x, terms);
  add_sizes(pair_.N, point.y, terms);
  double worst = 0;
  for (std::size_t i = 0; i < q_.size(); ++i) {
    // Rounding may hide this much of the residual, which matters at a point that has run off.
    const double size = std::abs(sigma[i]) + unit_roundoff * terms[i];
    worst = max(worst, size / std::min(row_unit_[i],
                                       terms[i] + (q_[i] == 0 ? drive_ * row_unit_[i] : std::abs(q_[i]))));
  }
  return worst;
}

double Scaling::relative_gap(const RoundedPoint& point) const {
  double gap = 0;
  double terms = 0;
  for (std::size_t i = 0; i < q_.size(); ++i) {
    const double x = point.x[i] / x_unit_[i];
    gap += x * point.y[i] / y_unit_[i];
    terms += x * std::abs(q_[i]) / row_unit_[i];
  }
  return gap / std::clamp(terms, 1e-6 * sqr(drive_), 1.0);
}

double Scaling::error(const RoundedPoint& point) const {
  const auto admissible = [](double entry) { return entry >= 0 && entry < infinity; };
  if (!std::ranges::all_of(point.x, admissible) || !std::ranges::all_of(point.y, admissible)) return infinity;
  const double worst = max(infeasibility(point), relative_gap(point));
  return std::fmin(worst, infinity);  // fmin skips a NaN
}

}  // namespace hlcp::detail
