#pragma once

#include "core/arith/wide_interval.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// A matrix for products with wide intervals. Each row is held as integers over one denominator, and a vector
/// as integers times one power of two. A term then costs one multiplication of integers, and nothing is
/// rounded until the row is summed.
class FixedPointMatrix {
 public:
  /// It is exact, or else accurate to the working precision.
  explicit FixedPointMatrix(const Matrix& a);

  /// Adds to `sum` an enclosure of this matrix times every vector within x.
  void add_product(const std::vector<WideInterval>& x, std::vector<WideInterval>& sum) const;

 private:
  struct Row {
    std::vector<std::pair<Matrix::Index, mpz_class>> terms;
    mpz_class denominator = 1;
    /// If not, each numerator is off by less than 1.
    bool is_exact = true;
  };

  std::vector<Row> rows_;
};

}  // namespace hlcp::detail
