#include "proofs_check/tighten/multipliers.hpp"

namespace hlcp::detail {
namespace {

constexpr int t_points = 32;
constexpr int b_points = 16;

/// The best point and value of a convex function on [0, 1], by golden sections.
template <std::invocable<double> Function>
std::pair<double, double> minimize(Function f) {
  const double golden = (std::sqrt(5.0) - 1) / 2;
  double near = 0;
  double far = 1;
  double inner = golden;
  double value = f(inner);
  for (int step = 0; step < 26; ++step) {
    const double trial = far + golden * (near - far);
    const double trial_value = f(trial);
    if (trial_value < value) {
      far = inner;
      std::tie(inner, value) = std::pair(trial, trial_value);
    } else {
      near = std::exchange(far, trial);
    }
  }
  return {inner, value};
}

}  // namespace

Relaxation::Relaxation(Landscape& landscape, const Certificate& certificate)
    : landscape_(landscape),
      tau_(evaluate<double>(certificate.tau)),
      root_of_n_(std::sqrt(static_cast<double>(certificate.min_n))),
      ts_{1} {
  // The grid is finer near t = 1 and b = 0, where the spread-out steps of a large n lie.
  for (const Rational* end : {&certificate.t_low, &certificate.t_high}) {
    for (int i = 1; i <= t_points; ++i)
      ts_.push_back(std::pow(nearest_double(*end), std::pow(static_cast<double>(i) / t_points, 1.5)));
  }
}

Multipliers Relaxation::solve(double c, const Doubles& thetas, const std::vector<Sample>& extra) {
  std::vector<Sample> samples = extra;
  for (const double theta : thetas) {
    for (const double t : ts_) {
      for (int j = 0; j <= b_points; ++j) samples.push_back({t, sqr(tau_ * j / b_points), theta});
    }
  }
  // Each sample asks for ell >= psi - lambda1 r² - lambda2 b², with all three divided by theta².
  std::vector<std::array<double, 3>> rows;
  for (const auto& [t, b2, theta] : samples) {
    const double psi = sqr(landscape_.r(landscape_.next_t(t, b2, theta)));
    if (!std::isfinite(psi)) return {};
    rows.push_back({psi / sqr(theta), sqr(landscape_.r(t) / theta), b2 / sqr(theta)});
  }
  const auto least_ell = [&](double lambda1, double lambda2) {
    double ell = 0;
    for (const auto& [psi, r2, b2] : rows) ell = std::max(ell, psi - lambda1 * r2 - lambda2 * b2);
    return ell;
  };
  const auto best_lambda2 = [&](double lambda1) {
    return minimize(
        [&](double lambda2) { return least_ell(lambda1, lambda2) * sqr(c / tau_) + lambda1 + lambda2; });
  };
  const double lambda1 = minimize([&](double trial) { return best_lambda2(trial).second; }).first;
  const auto [lambda2, load] = best_lambda2(lambda1);
  return {least_ell(lambda1, lambda2), lambda1, lambda2, load};
}

double Relaxation::largest_c() {
  double safe = 0;
  double unsafe = std::min(root_of_n_, 100.0);
  while (unsafe - safe > 2e-4 * unsafe && unsafe > 1e-4) {
    const double c = (safe + unsafe) / 2;
    const bool fits = std::ranges::all_of(std::array{1.0, 0.002, 0.7, 0.4, 0.15}, [&](double share) {
      return solve(c, {share * c / root_of_n_}).load <= 1;
    });
    (fits ? safe : unsafe) = c;
  }
  return safe;
}

}  // namespace hlcp::detail
