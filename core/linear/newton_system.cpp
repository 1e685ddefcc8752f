#include "core/linear/newton_system.hpp"

#include "core/arith/entrywise.hpp"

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
      sum[i] += std::fma(first, f[0], second * f[1]) + std::fma(third, f[2], fourth * f[3]);
      scale[i] += std::fma(std::abs(first), s[0], std::abs(second) * s[1]) +
                  std::fma(std::abs(third), s[2], std::abs(fourth) * s[3]);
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
    : pair_(problem), factorization_(make_factorization(pair_)), single_M_(pair_.M), single_N_(pair_.N) {}

bool NewtonSystem::solve(const Equations<double>& equations, Change<double>& change) {
  change.a.assign(equations.x.size(), 0);
  change.b = change.a;
  return refine(equations, change);
}

bool NewtonSystem::solve_next(const Equations<double>& equations, Change<double>& change) {
  past_a_.predict(equations.x.size(), change.a);
  past_b_.predict(equations.x.size(), change.b);
  // Beside a guess that is far too large, the solution would be lost in rounding.
  if (largest_magnitude(change.a + change.b) > 0x1p10 * largest_magnitude(equations.r))
    change.a = change.b = Doubles(equations.x.size());
  if (!refine(equations, change)) return false;
  past_a_.record(change.a);
  past_b_.record(change.b);
  return true;
}

bool NewtonSystem::refine(const Equations<double>& equations, Change<double>& change) {
  double error = least_error(equations, change);
  while (!(error < poor_accuracy) && take_sturdier()) {
    change.a.assign(equations.x.size(), 0);
    change.b = change.a;
    error = factor(equations) ? least_error(equations, change) : infinity;
  }
  return std::isfinite(error);
}

bool NewtonSystem::take_sturdier() {
  std::unique_ptr<Factorization> sturdier = factorization_->sturdier();
  if (!sturdier) return false;
  factorization_ = std::move(sturdier);
  return true;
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
  bool was_rough = false;
  double error = backward_error(equations, change);
  for (std::size_t corrections = 0; std::isfinite(error) && error > 1; ++corrections) {
    if (fresh_corrections) {
      if (++*fresh_corrections >= 2 && (error > previous / 2 || (pinned_ && error < poor_accuracy))) break;
    } else if (was_rough && error > previous / 4) {
      rough_converges_ = false;
    } else if (!factored_ || error > previous / 4 ||
               (corrections > 0 && ++wasted_ > factorization_->cost())) {
      if (!factor(equations)) return infinity;
      fresh_corrections = 0;
    }
    correction_ = residual_;
    was_rough = !fresh_corrections && rough_converges_ && factorization_->solve_roughly(correction_);
    if (!was_rough) factorization_->solve(correction_);
    correct(equations, change);
    if (was_rough && trusted_for_ > 0 && 16 * contraction_ * error <= 1) {
      --trusted_for_;
      return 1;
    }
    previous = error;
    error = update_residual(equations) ? relative_residual() : backward_error(equations, change);
    contraction_ = std::max(error / previous, double{FLT_EPSILON});
    trusted_for_ = was_rough ? 4 : 0;
  }
  return error;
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
  rough_converges_ = true;
  factored_ = factorization_->factor(x, y);
  while (!factored_ && take_sturdier()) factored_ = factorization_->factor(x, y);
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
  // A step of relative size r needs only the digits that survive in x + Δx.
  tolerance_ = unit_roundoff / std::clamp(right_side, 0x1p-11, 0x1p-3);
  return relative_residual();
}

double NewtonSystem::relative_residual() const {
  double error = 0;
  for (std::size_t i = 0; i < residual_.size(); ++i) error = max(error, std::abs(residual_[i]) / scale_[i]);
  return error / tolerance_;
}

void NewtonSystem::correct(const Equations<double>& equations, Change<double>& change) {
  for (std::size_t j = 0; j < correction_.size(); ++j) {
    correction_[j] /= column_size(equations, j);
    change.a[j] += correction_[j];
    change.b[j] -= correction_[j];
  }
}

bool NewtonSystem::update_residual(const Equations<double>& equations) {
  if (!single_M_.is_smaller() && !single_N_.is_smaller()) return false;
  // Below this share of the scale, the rounding of the entries to single precision does not count.
  const double share = tolerance_ * 0x1p20;
  bool is_small = true;
  for (std::size_t j = 0; j < correction_.size(); ++j) {
    x_factors_[j] = -equations.x[j] * correction_[j];
    y_factors_[j] = -equations.y[j] * correction_[j];
    is_small &=
        std::abs(x_factors_[j]) <= share * x_sizes_[j] && std::abs(y_factors_[j]) <= share * y_sizes_[j];
  }
  if (!is_small) return false;
  single_M_.add_product(x_factors_, residual_);
  single_N_.add_product(y_factors_, residual_);
  return true;
}

}  // namespace hlcp::detail
