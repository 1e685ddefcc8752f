#include "core/linear/inverse_norm.hpp"

#include "core/arith/scalar.hpp"
#include "core/linear/cholesky.hpp"

// Let B = D A for a diagonal D that brings the rows to size 1. If B B' - c I is positive definite, or B'B - c
// I is, then each singular value of B is above √c, and so ‖z‖ <= ‖D s‖/√c.

namespace hlcp::detail {
namespace {

/// The products that it takes to form B B'.
double cost_of_gram(const Matrix& b) {
  Doubles counts(b.columns());
  for (const auto& entry : b.entries()) ++counts[entry.column];
  return dot(counts, counts);
}

}  // namespace

std::optional<double> bound_sparse_solutions(const Matrix& a, const Doubles& sizes) {
  const std::size_t n = a.rows();
  if (is_dense(a) || !std::ranges::all_of(sizes, in_safe_range)) return std::nullopt;
  Entries diagonal;
  Intervals scaled(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double factor = std::ldexp(1.0, -std::ilogb(sizes[i]));
    diagonal.add(i, i, factor);
    scaled[i] = Interval(factor) * sizes[i];
  }
  Matrix b = diagonal.build(n, n) * a;
  if (Matrix other = transpose(b); cost_of_gram(other) < cost_of_gram(b)) b = std::move(other);
  if (5 * cost_of_gram(b) > sqr(static_cast<double>(n))) return std::nullopt;
  const Matrix gram = b * transpose(b);
  for (int exponent = -3; exponent >= -21; exponent -= 3) {
    const double root = std::ldexp(1.0, exponent);
    for (std::size_t i = 0; i < n; ++i) diagonal.add(i, i, root * root);
    if (certainly_positive_definite(gram - diagonal.build(n, n))) return (norm(scaled) / root).upper();
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
