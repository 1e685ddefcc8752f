#pragma once

// What floating-point Cholesky factorizations can show about a symmetric matrix.

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// True only if the exact symmetric matrix is positive definite.
bool certainly_positive_definite(const Matrix& symmetric);
/// True only if M N' + N M' is positive definite. It is dense, and does not form that matrix exactly.
bool certainly_strictly_monotone(const Matrix& M, const Matrix& N);

/// A guess at where a symmetric matrix with a positive diagonal stops being positive definite.
struct Breakdown {
  /// A principal block that looks safely positive definite. Empty for a large sparse matrix.
  Indices definite_block;
  /// A vector on which the form looks negative, or empty.
  Doubles negative_direction;
};

Breakdown find_breakdown(const Matrix& symmetric);

}  // namespace hlcp::detail
