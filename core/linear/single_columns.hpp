#pragma once

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// A matrix for products that need few digits. A large dense one is copied in single precision, which halves
/// the time to read it.
class SingleColumns {
 public:
  /// The matrix must outlive this.
  explicit SingleColumns(const Columns<double>& a);

  /// Whether there is such a copy.
  [[nodiscard]] bool is_smaller() const { return !values_.empty(); }
  /// Adds the product with x to `sum`. Each entry of the matrix is right to 2⁻²⁴ of itself.
  void add_product(const Doubles& x, Doubles& sum) const;

 private:
  const Columns<double>& matrix_;
  std::vector<float> values_;
};

}  // namespace hlcp::detail
