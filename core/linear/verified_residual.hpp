#pragma once

#include "core/arith/double_double.hpp"
#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// Encloses q - N y + M x for the exact data, to about 30 digits of its terms.
class VerifiedResidual {
 public:
  explicit VerifiedResidual(const Problem& problem);

  /// Takes these exact numbers in place of the problem's q.
  void set_q(std::vector<DoubleDouble> q) { q_ = std::move(q); }
  void enclose(const std::vector<DoubleDouble>& x, const std::vector<DoubleDouble>& y, Intervals& result);

 private:
  /// A matrix in double-double, with the halves apart so that loops over them vectorize.
  struct Split {
    explicit Split(const Matrix& a);
    Pattern pattern;
    Doubles high, low;
  };

  /// Those from j on, times the entries of x.
  void add_columns(const Split& a, std::size_t j, std::span<const DoubleDouble> x);

  Split M_, N_;
  std::vector<DoubleDouble> q_;
  /// Each row's value so far is sum + tail, within 4u * weight.
  Doubles sum_, tail_, weight_;
};

}  // namespace hlcp::detail
