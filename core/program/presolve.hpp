#pragma once

#include "core/program/optimality.hpp"

namespace hlcp::detail {

/// Removes, in exact arithmetic, columns that are fixed or in no row, rows without bounds or entries, and
/// rows of one entry, which become bounds. It judges nothing: a row that cannot be met goes too, and the
/// restored point then fails its test.
class Presolve {
 public:
  /// The program must minimize, and outlive this.
  explicit Presolve(const Program& program);

  [[nodiscard]] const Program& reduced() const { return reduced_; }

  /// The point of the whole program that one of the reduced program stands for. Unless it is `interior`,
  /// a row gets a multiplier only where its bound is met.
  template <Number T>
  [[nodiscard]] PrimalDual<T> restore(const PrimalDual<T>& point, bool interior = false) const;

 private:
  class Reducer;

  /// A row that tightened a bound of its one column.
  struct Tightening {
    /// The place of its entry in A.
    std::size_t entry;
    int side;
    Rational bound;
  };

  const Program& program_;
  /// The places in A of each column's entries.
  std::vector<Indices> column_entries_;
  Program reduced_;
  Indices kept_rows_, kept_columns_;
  std::vector<std::pair<std::size_t, Rational>> fixed_;
  std::vector<Tightening> tightenings_;
};

}  // namespace hlcp::detail
