#pragma once

#include "core/arith/rounding.hpp"
#include "core/solve/scaling.hpp"

namespace hlcp::detail {

/// The best point that an attempt reached.
struct Attempt {
  RoundedPoint point{};
  /// As `Scaling::error` measures it, which only steers the method, until `finish` has tested the point.
  double error = infinity;
  std::size_t iterations = 0;
  /// Whether x is the nonzero one of each pair.
  std::vector<bool> x_is_basic{};
  Units units{};
};

/// An infeasible-start predictor-corrector. It aims below `eps`, and ends with an attempt at exact
/// complementarity. `reach` is the size of its start in the balanced units.
Attempt predictor_corrector(const Problem& problem, double eps, double reach = 1);

}  // namespace hlcp::detail
