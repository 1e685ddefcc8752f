#include "core/linear/newton_system.hpp"

#include "core/arith/scalar.hpp"

namespace hlcp::detail {
namespace {

constexpr double regularization = 1e-14;
/// A refinement that stalls above this multiple of working accuracy has a poor factorization.
constexpr double poor_accuracy = 1e3;

/// Adds a times `factors` to `sum`, and |a| times `sizes` to `scale`. It is most of the time of a run, so a
/// dense matrix goes four columns at once, which saves loads and stores.
void add_products(const Columns<double>& a, const Doubles& factors, const Doubles& sizes, double* sum,
                  double* scale) {
  const std::size_t n = factors.size();
  const double* const values = a.values.data();
  std::size_t j = 0;
  for (; a.pattern.dense() && j + 4 <= n; j += 4) {
    const std::array f{factors[j], factors[j + 1], factors[j + 2], factors[j + 3]};
    const std::array s{sizes[j], sizes[j + 1], sizes[j + 2], sizes[j + 3]};
    a.pattern.for_each_at_once(j, [=](std::size_t i, std::size_t k) {
      const double first = values[k];
      const double second = values[k + n];
      const double third = values[k + 2 * n];
      const double fourth = values[k + 3 * n];
      sum[i] += (first * f[0] + second * f[1]) + (third * f[2] + fourth * f[3]);
      scale[i] += (std::abs(first) * s[0] + std::abs(second) * s[1]) +
                  (std::abs(third) * s[2] + std::abs(fourth) * s[3]);
    });
  }
  for (; j < n; ++j) {
    a.pattern.for_each_at_once(j, [=, factor = factors[j], size = sizes[j]](std::size_t i, std::size_t k) {
      sum[i] += values[k] * factor;
      scale[i] += std::abs(values[k]) * size;
    });
  }
}

}  // namespace

NewtonSystem::NewtonSystem(const Problem& problem)
    : pair_(problem), factorization_(make_factorization(pair_)) {}

bool NewtonSystem::solve(const Equations<double>& equations, Change<double>& change) {
  change.a.assign(equations.x.size(), 0);
  change.b = change.a;
  return refine(equations, change);
}

bool NewtonSystem::solve_next(const Equations<double>& equations, Change<double>& change) {
  past_a_.predict(equations.x.size(), change.a);
  past_b_.predict(equations.x.size(), change.b);
  if (!refine(equations, change)) return false;
  past_a_.record(change.a);
  past_b_.record(change.b);
  return true;
}

bool NewtonSystem::refine(const Equations<double>& equations, Change<double>& change) {
  const double error = least_error(equations, change);
  if (error < poor_accuracy || factorization_->pivots()) return std::isfinite(error);
  factorization_ = sparse_factorization(pair_);
  change.a.assign(equations.x.size(), 0);
  change.b = change.a;
  return factor(equations) && std::isfinite(least_error(equations, change));
}

double NewtonSystem::least_error(const Equations<double>& equations, Change<double>& change) {
  // Of a and b, the one with the larger column is tiny late in a run. It keeps its own relative accuracy.
  for (std::size_t j = 0; j < equations.x.size(); ++j) {
    if (pair_.size_of_M[j] * equations.x[j] >= pair_.size_of_N[j] * equations.y[j]) {
      change.b[j] = equations.r[j] - change.a[j];
    } else {
      change.a[j] = equations.r[j] - change.b[j];
    }
  }
  std::optional<std::size_t> fresh_corrections;
  if (pinned_) fresh_corrections = 0;
  double previous = infinity;
  for (std::size_t corrections = 0;; ++corrections) {
    const double error = backward_error(equations, change);
    if (!std::isfinite(error) || error <= 1) return error;
    if (fresh_corrections) {
      if (++*fresh_corrections >= 2 && (error > previous / 2 || (pinned_ && error < poor_accuracy)))
        return error;
    } else if (!factored_ || error > previous / 4 ||
               (corrections > 0 && ++wasted_ > factorization_->cost())) {
      if (!factor(equations)) return infinity;
      fresh_corrections = 0;
    }
    correct(equations, change);
    previous = error;
  }
}

bool NewtonSystem::factor_at(const Doubles& x, const Doubles& y) {
  pinned_ = true;
  return factor({x, y, x, x});
}

// The columns of K are scaled to size 1. In that form K barely moves along a run.
bool NewtonSystem::factor(const Equations<double>& equations) {
  Doubles x = equations.x;
  Doubles y = equations.y;
  for (std::size_t j = 0; j < x.size(); ++j) {
    x[j] /= column_size(equations, j);
    y[j] /= column_size(equations, j);
    if (!pinned_) continue;
    if (pair_.size_of_M[j] > 0) x[j] = std::max(x[j], regularization / pair_.size_of_M[j]);
    if (pair_.size_of_N[j] > 0) y[j] = std::max(y[j], regularization / pair_.size_of_N[j]);
  }
  ++factorizations_;
  wasted_ = 0;
  factored_ = factorization_->factor(x, y);
  if (!factored_ && !factorization_->pivots()) {
    factorization_ = sparse_factorization(pair_);
    factored_ = factorization_->factor(x, y);
  }
  return factored_;
}

double NewtonSystem::backward_error(const Equations<double>& equations, const Change<double>& change) {
  const auto& [x, y, r, sigma] = equations;
  const std::size_t n = x.size();
  for (Doubles* work : {&residual_, &scale_, &x_factors_, &x_sizes_, &y_factors_, &y_sizes_}) work->resize(n);
  double step = 0;
  double right_side = 0;
  for (std::size_t i = 0; i < n; ++i) {
    residual_[i] = -sigma[i];
    scale_[i] = std::abs(sigma[i]) + DBL_MIN;
    step = std::max({step, std::abs(change.a[i]), std::abs(change.b[i])});
    right_side = std::max(right_side, std::abs(r[i]));
  }
  for (std::size_t j = 0; j < n; ++j) {
    // An error is also harmless if it is small beside the step of the smaller variable.
    const double x_size = pair_.size_of_M[j] * x[j];
    const double y_size = pair_.size_of_N[j] * y[j];
    const double x_floor = y_size > 0 && y_size < x_size ? step * y_size / x_size : step;
    const double y_floor = x_size > 0 && x_size < y_size ? step * x_size / y_size : step;
    x_factors_[j] = -x[j] * change.a[j];
    y_factors_[j] = y[j] * change.b[j];
    x_sizes_[j] = x[j] * (std::abs(change.a[j]) + x_floor);
    y_sizes_[j] = y[j] * (std::abs(change.b[j]) + y_floor);
  }
  add_products(pair_.M, x_factors_, x_sizes_, residual_.data(), scale_.data());
  add_products(pair_.N, y_factors_, y_sizes_, residual_.data(), scale_.data());
  double error = 0;
  for (std::size_t i = 0; i < n; ++i) error = max(error, std::abs(residual_[i]) / scale_[i]);
  // A step of relative size r needs only the digits that survive in x + Δx.
  return error / (unit_roundoff / std::clamp(right_side, 0x1p-11, 0x1p-3));
}

void NewtonSystem::correct(const Equations<double>& equations, Change<double>& change) {
  factorization_->solve(residual_);
  for (std::size_t j = 0; j < residual_.size(); ++j) {
    const double correction = residual_[j] / column_size(equations, j);
    change.a[j] += correction;
    change.b[j] -= correction;
  }
}

}  // namespace hlcp::detail
