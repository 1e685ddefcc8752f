#pragma once

#include "core/method/setup.hpp"

namespace hlcp::detail {

/// The formulas of a stage with the parameters of a run put in, ready to be evaluated. mu and nu are wide in
/// every arithmetic, so that the rounding of thousands of updates does not add up.
template <Scalar T>
struct StageFormulas {
  StageFormulas(const Setup& setup, const StageRule& stage)
      : rule(&stage),
        is_full(stage.length == 1),
        length(convert<T>(evaluate<Exact>(setup.parameters.fix(stage.length)))),
        w(setup.parameters.fix(is_full ? stage.w : stage.length * stage.w)),
        w_prime(setup.parameters.fix(is_full ? stage.w_prime : stage.length * stage.w_prime)),
        shrink(setup.parameters.fix(stage.shrink), symbol::mu()),
        nu(setup.parameters.fix(stage.nu.value_or(symbol::nu())), symbol::nu()) {}

  const StageRule* rule;
  bool is_full;
  T length;
  /// w and its derivative, each times the length.
  Componentwise<T> w;
  Componentwise<Interval> w_prime;
  Componentwise<WideInterval> shrink, nu;
};

/// The multiples of the first residual that a step leads from and to.
struct ResidualChange {
  WideInterval from, to;
};

}  // namespace hlcp::detail
