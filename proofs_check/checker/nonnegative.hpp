#pragma once

#include <optional>

#include "core/expr/expression.hpp"
#include "hlcp/interval.hpp"

namespace hlcp::detail {

/// One variable of a box.
struct Extent {
  Expr variable;
  Interval range;
  /// Its value at the one point where the function may be 0.
  int origin = 0;
};

inline constexpr std::size_t max_subdivision_cells = 400'000;

/// Proves by interval branch and bound that a function is defined and not negative on a box, or positive if
/// `strict`. Returns nothing if it did, and otherwise a point at or near which it could not.
std::optional<std::vector<double>> find_doubt(const Expr& function, const std::vector<Extent>& box,
                                              bool strict, std::size_t cells = max_subdivision_cells);

}  // namespace hlcp::detail
