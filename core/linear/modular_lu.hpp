#pragma once

#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// A sparse LU factorization modulo a prime, of a matrix of any shape and rank. Its pivots are chosen for
/// sparsity alone, and show a largest nonsingular block unless the prime is unlucky.
class ModularLu {
 public:
  using Residue = unsigned long;
  /// Columns in rising order, each with a residue that is not 0.
  using Row = std::vector<std::pair<std::size_t, Residue>>;

  static constexpr Residue prime = (1UL << 61U) - 1;

  /// Nothing if it would take too long.
  static std::optional<ModularLu> of(std::vector<Row> rows, std::size_t columns);

  /// The solution that is 0 outside the pivot columns. Nothing if there is none.
  [[nodiscard]] std::optional<std::vector<Residue>> solve(std::vector<Residue> b) const;

  /// About the operations of one solve.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Indices pivot_columns() const;

 private:
  struct Pivot {
    std::size_t row, column;
    Residue inverse;
    /// The rows from which it was subtracted, and how often.
    Row multipliers{};
  };

  class Eliminator;

  std::vector<Row> rows_;
  std::size_t columns_ = 0;
  std::vector<Pivot> pivots_;
  std::size_t size_ = 0;
};

}  // namespace hlcp::detail
