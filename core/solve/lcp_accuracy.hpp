#pragma once

#include "core/solve/predictor_corrector.hpp"

namespace hlcp::detail {

/// How good a point of an LCP is.
struct LcpError {
  /// The largest `relative_residual` of a row. Infinite unless x, y >= 0 and each pair has a 0.
  double error = infinity;
  /// Whether `is_noise` holds for every residual.
  bool within_noise = false;
};

/// The test behind `solved`. It sees the problem as it was given, and nothing of how the point was found.
LcpError error_of(const Problem& problem, const RoundedPoint& point, double eps);

/// Makes the attempt's point complementary, sets values that stand for 0 to 0, and gives it its `error_of`.
LcpError finish(const Problem& problem, Attempt& attempt, double eps);

}  // namespace hlcp::detail
