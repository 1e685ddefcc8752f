#pragma once

// Dense exact linear algebra, by FLINT.

#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// The largest order at which we form a dense matrix from a sparse one.
inline constexpr std::size_t max_dense_order = 4000;
/// Up to this order a dense method is quick, and is taken even for a sparse matrix.
inline constexpr std::size_t largest_dense_by_choice = 200;

Matrix dense_product(const Matrix& a, const Matrix& b);
/// The solution of a X = b for a square matrix a. Empty if a is singular.
std::optional<Matrix> solve_exactly(const Matrix& a, const Matrix& b);
std::optional<RationalVector> solve_exactly(const Matrix& a, const RationalVector& b);
/// A vector z other than 0 with a z = 0, for a square matrix a. Empty if a is nonsingular.
std::optional<RationalVector> null_vector(const Matrix& a);

}  // namespace hlcp::detail
