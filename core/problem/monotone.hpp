#pragma once

#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// What is proved about whether N y = M x implies x'y >= 0.
struct Monotonicity {
  /// Empty if it was not settled.
  std::optional<bool> monotone{};
  /// Whether N y = M x implies x'y = 0.
  bool skew = false;
  /// If the pair is not monotone: exact vectors with N y = M x and x'y < 0.
  std::optional<Point> witness{};
};

Monotonicity decide_monotonicity(const Problem& problem);

}  // namespace hlcp::detail
