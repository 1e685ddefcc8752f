#pragma once

#include "core/linear/extended_system.hpp"
#include "core/method/stage_formulas.hpp"

namespace hlcp::detail {

/// Takes Newton steps in double or quad.
template <Floating T>
class FloatingStepper {
 public:
  FloatingStepper(const Setup& setup, const Start& start)
      : system_(setup.problem), first_residual_(convert<T>(start.residual)), r_(start.point.x.size()) {}

  /// Sets dx, dy, x_plus and y_plus. Returns why it could not, or null.
  const char* advance(StageFormulas<T>& stage, const std::optional<ResidualChange>& change, Step<T>& step) {
    for (std::size_t i = 0; i < r_.size(); ++i) r_[i] = step.p[i] / step.v[i];
    sigma_.assign(r_.size(), T(0.0));
    if (change) {
      const T share = convert<T>(Exact(change->from - change->to)) / stage.length;
      for (std::size_t i = 0; i < r_.size(); ++i) sigma_[i] = share * first_residual_[i];
    }
    if (!system_.solve_next({step.x, step.y, r_, sigma_}, change_))
      return "the Newton system is singular to working accuracy";
    for (std::size_t i = 0; i < r_.size(); ++i) {
      step.dx[i] = step.v[i] * change_.a[i];
      step.dy[i] = step.v[i] * change_.b[i];
      step.x_plus[i] = step.x[i] + step.x[i] * (stage.is_full ? change_.a[i] : stage.length * change_.a[i]);
      step.y_plus[i] = step.y[i] + step.y[i] * (stage.is_full ? change_.b[i] : stage.length * change_.b[i]);
    }
    return nullptr;
  }

  /// These two give the new mu.
  WideInterval scale_mu(StageFormulas<T>& stage, const WideInterval& mu) { return mu * stage.shrink.at(mu); }

  WideInterval take_mean(const Step<T>& step) {
    const T mean = step.gap_plus / T(static_cast<double>(r_.size()));
    if constexpr (std::same_as<T, Quad>) {
      return widen(mean);
    } else {
      return mean;
    }
  }

  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  std::conditional_t<std::same_as<T, double>, NewtonSystem, ExtendedSystem<Quad>> system_;
  std::vector<T> first_residual_, r_, sigma_;
  Change<T> change_;
};

}  // namespace hlcp::detail
