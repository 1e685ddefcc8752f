#pragma once

#include "core/linear/verified_residual.hpp"
#include "core/method/setup.hpp"

namespace hlcp::detail {

/// What a run has shown of its pair's class.
struct ClassFinding {
  Membership membership;
  /// A proved lower bound on the least kappa for which the pair is P*(kappa). It is infinite if there is
  /// none.
  double handicap = 0;
};

/// Keeps the step whose Δx and Δy seem to need the largest kappa. That is only a guess: at the end exact
/// vectors with N y = M x are formed beside them, and those decide.
class HandicapWatch {
 public:
  explicit HandicapWatch(const Setup& setup) : setup_(setup) {}

  /// Whether a step of that stage can show anything.
  [[nodiscard]] bool wants(std::size_t stage) const {
    return setup_.monotonicity.monotone != true && !setup_.stages()[stage].nu;
  }

  template <Scalar T>
  void see(const Step<T>& step) {
    if (!is_largest(enclosures(step.dx), enclosures(step.dy))) return;
    dx_ = approximations(step.dx);
    dy_ = approximations(step.dy);
    for (std::size_t i = 0; i < dx_.size(); ++i) {
      dx_[i] *= approximate(step.x[i] / step.v[i]);
      dy_[i] *= approximate(step.y[i] / step.v[i]);
    }
  }

  [[nodiscard]] ClassFinding finding() const;

 private:
  bool is_largest(const Intervals& dx, const Intervals& dy);

  const Setup& setup_;
  double largest_ = -infinity;
  Doubles dx_, dy_;
};

}  // namespace hlcp::detail
