#pragma once

#include <optional>
#include <vector>

namespace hlcp::detail {

/// Minimizes cost'x over x >= 0 with row'x >= bound for each row, where the costs are positive. It suits a
/// few variables and many rows, and proves nothing.
struct SmallProgram {
  std::vector<double> cost;
  /// One after the other, each followed by its bound.
  std::vector<double> rows{};

  /// Empty if it seems infeasible.
  [[nodiscard]] std::optional<std::vector<double>> solve() const;
};

}  // namespace hlcp::detail
