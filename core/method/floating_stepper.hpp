#pragma once

#include "core/linear/extended_system.hpp"
#include "core/method/setup.hpp"

namespace hlcp::detail {

/// Takes Newton steps in double or quad.
template <Floating T>
class FloatingStepper {
 public:
  FloatingStepper(const Setup& setup, const Start& start)
      : system_(setup.problem), r_(start.point.x.size()), zero_(r_) {}

  /// Sets dx, dy, x_plus and y_plus. Returns why it could not, or null.
  const char* advance(Step<T>& step) {
    for (std::size_t i = 0; i < r_.size(); ++i) r_[i] = step.p[i] / step.v[i];
    if (!system_.solve_next({step.x, step.y, r_, zero_}, change_))
      return "the Newton system is singular to working accuracy";
    for (std::size_t i = 0; i < r_.size(); ++i) {
      step.dx[i] = step.v[i] * change_.a[i];
      step.dy[i] = step.v[i] * change_.b[i];
      step.x_plus[i] = step.x[i] + step.x[i] * change_.a[i];
      step.y_plus[i] = step.y[i] + step.y[i] * change_.b[i];
    }
    return nullptr;
  }

  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  std::conditional_t<std::same_as<T, double>, NewtonSystem, ExtendedSystem<Quad>> system_;
  std::vector<T> r_, zero_;
  Change<T> change_;
};

}  // namespace hlcp::detail
