#pragma once

#include "core/program/balance.hpp"
#include "core/program/optimality.hpp"
#include "core/program/rounded_program.hpp"

namespace hlcp::detail {

/// A point of a program, in double, and how good it is.
struct Assessment {
  std::vector<double> x{}, reduced_costs{};
  double objective = 0;
  /// The largest `relative_residual` of a row, or of a column's reduced cost.
  double residual = infinity;
  /// The gap and the effect of all residuals on the objective, as a share of it. No term of it is negative.
  double gap = infinity;
  /// Whether `is_noise` holds for every residual.
  bool within_noise = false;

  [[nodiscard]] double error() const { return std::max(residual, gap); }
};

/// The test behind `solved`. It sees the program as it was given, and nothing of how a point was found.
template <Working T>
class Accuracy {
 public:
  /// `usual` belongs to the same program, and must outlive this.
  Accuracy(const Program& program, const Balance& usual, double eps);

  /// The point is first moved into the bounds of the columns, and multipliers without a bound become 0.
  Assessment operator()(PrimalDual<T> point) const;

 private:
  class Tally;

  RoundedProgram<T> program_;
  const Balance& usual_;
  T constant_;
  double eps_;
};

}  // namespace hlcp::detail
