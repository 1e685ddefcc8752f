#pragma once

#include <array>

#include "core/arith/quad.hpp"
#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// A matrix for products with quad vectors. Quad arithmetic runs in software, so each number is held as a
/// sum of three doubles instead, which is more accurate and which the processor vectorizes.
class QuadColumns {
 public:
  explicit QuadColumns(const Matrix& a);

  /// Adds the product of this matrix and x to `sum`.
  void add_product(const std::vector<Quad>& x, std::vector<Quad>& sum) const;

 private:
  using Parts = std::array<double, 3>;

  void add_column(std::size_t j, Parts x, double* high, double* middle, double* low) const;

  Pattern pattern_;
  bool is_identity_;
  std::array<Doubles, 3> parts_;
};

}  // namespace hlcp::detail
