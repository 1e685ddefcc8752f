#pragma once

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// The sizes that count as 1 for each variable and each row.
struct Units {
  Doubles x, y, rows;
};

/// Units in which the data are balanced, and the errors of a point measured in them. Newton steps do not
/// depend on units, so these only place the start and steer the method. They decide no status.
class Scaling {
 public:
  Scaling(const RoundedPair& pair, Doubles q);

  /// A point of that size in the balanced units. It lies on a central path.
  [[nodiscard]] RoundedPoint uniform_point(double size) const;

  /// Whether x is larger than y at i, in those units.
  [[nodiscard]] bool x_is_larger(const RoundedPoint& point, std::size_t i) const {
    return point.x[i] / x_unit_[i] > point.y[i] / y_unit_[i];
  }
  [[nodiscard]] Units units() const { return {x_unit_, y_unit_, row_unit_}; }

  /// q - N y + M x.
  [[nodiscard]] Doubles residual(const RoundedPoint& point) const;
  /// The largest residual of a row, against its own terms but at most the largest entry of q.
  [[nodiscard]] double infeasibility(const RoundedPoint& point) const;
  /// x'y against the size that the terms of an objective would have.
  [[nodiscard]] double relative_gap(const RoundedPoint& point) const;
  /// The larger of the two; infinite unless the point is finite and nonnegative.
  [[nodiscard]] double error(const RoundedPoint& point) const;

 private:
  const RoundedPair& pair_;
  Doubles q_;
  Doubles x_unit_, y_unit_, row_unit_;
  /// The size of the entries of q that keep x from 0, in the units. For N = I a positive entry, such as a
  /// bound of 1e9, is only slack, and must not set the size of what counts as small.
  double drive_ = 1;
};

}  // namespace hlcp::detail
