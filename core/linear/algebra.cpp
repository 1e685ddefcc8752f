#include "core/linear/algebra.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "core/linear/exact_solve.hpp"

namespace hlcp::detail {
namespace {

Matrix combine(const Matrix& a, const Matrix& b, int factor) {
  Entries entries;
  entries.add(0, 0, a);
  entries.add(0, 0, b, factor);
  return entries.build(a.rows(), a.columns());
}

std::vector<std::optional<std::size_t>> positions(const Indices& chosen, std::size_t size) {
  std::vector<std::optional<std::size_t>> result(size);
  for (std::size_t k = 0; k < chosen.size(); ++k) result[chosen[k]] = k;
  return result;
}

}  // namespace

void Entries::add(std::size_t row, std::size_t column, const Rational& value) {
  if (value == 0) return;
  if (entries_.size() == entries_.capacity()) {
    // The vector's own growth would copy every rational, and so double the memory in use.
    std::vector<Matrix::Entry> larger;
    larger.reserve(2 * entries_.size() + 16);
    for (; !entries_.empty(); entries_.pop_back()) larger.push_back(std::move(entries_.back()));
    std::ranges::reverse(larger);
    entries_ = std::move(larger);
  }
  entries_.push_back({static_cast<Matrix::Index>(row), static_cast<Matrix::Index>(column), value});
}

void Entries::add(std::size_t row, std::size_t column, const Matrix& block, int factor) {
  for (const auto& [i, j, value] : block.entries()) add(row + i, column + j, factor * value);
}

Matrix Entries::build(std::size_t rows, std::size_t columns) {
  return {rows, columns, std::exchange(entries_, {})};
}

bool is_identity(const Matrix& a) {
  return a.entries().size() == a.rows() && a.rows() == a.columns() &&
         std::ranges::all_of(a.entries(),
                             [](const Matrix::Entry& e) { return e.row == e.column && e.value == 1; });
}

bool is_dense(const Matrix& a) { return a.rows() <= 32 || 5 * a.entries().size() >= a.rows() * a.columns(); }

Matrix transpose(const Matrix& a) {
  Entries entries;
  for (const auto& [i, j, value] : a.entries()) entries.add(j, i, value);
  return entries.build(a.columns(), a.rows());
}

Matrix operator+(const Matrix& a, const Matrix& b) { return combine(a, b, 1); }
Matrix operator-(const Matrix& a, const Matrix& b) { return combine(a, b, -1); }

Matrix operator*(const Matrix& a, const Matrix& b) {
  if (is_identity(b)) return a;
  if (is_identity(a)) return b;
  if (is_dense(a) && is_dense(b) && a.entries().size() > a.rows() && b.entries().size() > b.rows())
    return dense_product(a, b);
  Entries entries;
  std::map<Matrix::Index, Rational> row;
  const auto left = a.entries();
  for (std::size_t k = 0; k < left.size(); ++k) {
    for (const auto& right : std::ranges::equal_range(b.entries(), left[k].column, {}, &Matrix::Entry::row)) {
      row[right.column] += left[k].value * right.value;
    }
    if (k + 1 < left.size() && left[k + 1].row == left[k].row) continue;
    for (const auto& [j, value] : row) entries.add(left[k].row, j, value);
    row.clear();
  }
  return entries.build(a.rows(), b.columns());
}

Matrix submatrix(const Matrix& a, const Indices& rows, const Indices& columns) {
  const auto column_at = positions(columns, a.columns());
  Entries entries;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const auto& entry :
         std::ranges::equal_range(a.entries(), rows[i], std::less<>(), &Matrix::Entry::row)) {
      if (const auto j = column_at[entry.column]) entries.add(i, *j, entry.value);
    }
  }
  return entries.build(rows.size(), columns.size());
}

Matrix as_column(const RationalVector& a) {
  Entries entries;
  for (std::size_t i = 0; i < a.size(); ++i) entries.add(i, 0, a[i]);
  return entries.build(a.size(), 1);
}

RationalVector as_vector(const Matrix& a) {
  RationalVector result(a.rows() * a.columns());
  for (const auto& [i, j, value] : a.entries()) result[i + j] = value;
  return result;
}

RationalVector operator*(const Matrix& a, const RationalVector& x) {
  RationalVector result(a.rows());
  for (const auto& [i, j, value] : a.entries()) {
    if (x[j] != 0) result[i] += value * x[j];
  }
  return result;
}

RationalVector operator+(RationalVector a, const RationalVector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += b[i];
  return a;
}

RationalVector operator-(RationalVector a, const RationalVector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

Rational dot(const RationalVector& a, const RationalVector& b) {
  Rational sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

Matrix newton_matrix(const Problem& problem, const Point& point) {
  Entries entries;
  for (const auto& [i, j, value] : problem.M.entries()) entries.add(i, j, value * point.x[j]);
  for (const auto& [i, j, value] : problem.N.entries()) entries.add(i, j, value * point.y[j]);
  return entries.build(point.x.size(), point.x.size());
}

RationalVector residual(const Problem& problem, const Point& point) {
  return problem.q - problem.N * point.y + problem.M * point.x;
}

}  // namespace hlcp::detail
