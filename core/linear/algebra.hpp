#pragma once

// Exact operations on sparse rational matrices.

#include <vector>

#include "hlcp/problem.hpp"

namespace hlcp::detail {

using RationalVector = std::vector<Rational>;
using Indices = std::vector<std::size_t>;

/// Collects the entries of a matrix.
class Entries {
 public:
  void add(std::size_t row, std::size_t column, const Rational& value);
  /// Adds factor * block with its corner at that place.
  void add(std::size_t row, std::size_t column, const Matrix& block, int factor = 1);
  /// Leaves this empty.
  Matrix build(std::size_t rows, std::size_t columns);

 private:
  std::vector<Matrix::Entry> entries_;
};

bool is_identity(const Matrix& a);
/// Whether dense storage and dense algorithms suit this square matrix.
bool is_dense(const Matrix& a);
Matrix transpose(const Matrix& a);
Matrix operator+(const Matrix& a, const Matrix& b);
Matrix operator-(const Matrix& a, const Matrix& b);
Matrix operator*(const Matrix& a, const Matrix& b);
Matrix submatrix(const Matrix& a, const Indices& rows, const Indices& columns);
Matrix as_column(const RationalVector& a);
/// The entries of a matrix with one row or one column.
RationalVector as_vector(const Matrix& a);

RationalVector operator*(const Matrix& a, const RationalVector& x);
RationalVector operator+(RationalVector a, const RationalVector& b);
RationalVector operator-(RationalVector a, const RationalVector& b);
Rational dot(const RationalVector& a, const RationalVector& b);

/// A pair (x, y).
struct Point {
  RationalVector x;
  RationalVector y;
};

/// N diag(y) + M diag(x).
Matrix newton_matrix(const Problem& problem, const Point& point);
/// q - N y + M x.
RationalVector residual(const Problem& problem, const Point& point);

}  // namespace hlcp::detail
