#pragma once

#include "core/arith/working.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// Entry k of a matrix, in T.
template <Number T>
T rounded_entry(const Matrix& a, std::size_t k) {
  if constexpr (std::same_as<T, double>) {
    return a.rounded()[k];
  } else {
    return rounded_to<T>(a.entries()[k].value);
  }
}

/// A sparse matrix of any shape, row by row, with its entries rounded to T.
template <Working T>
struct SparseRows {
  explicit SparseRows(const Matrix& a)
      : start(a.rows() + 1), column(a.entries().size()), value(column.size()) {
    for (std::size_t k = 0; k < column.size(); ++k) {
      ++start[a.entries()[k].row + 1];
      column[k] = a.entries()[k].column;
      value[k] = rounded_entry<T>(a, k);
    }
    for (std::size_t i = 0; i < a.rows(); ++i) start[i + 1] += start[i];
  }

  [[nodiscard]] std::size_t rows() const { return start.size() - 1; }

  /// Calls visit(i, j, value) for each entry.
  template <std::invocable<std::size_t, std::size_t, const T&> Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < rows(); ++i) {
      for (std::size_t k = start[i]; k < start[i + 1]; ++k) visit(i, column[k], value[k]);
    }
  }

  /// Row i times the vector that begins at x.
  [[nodiscard]] T row_times(std::size_t i, const T* x) const {
    T sum{};
    for (std::size_t k = start[i]; k < start[i + 1]; ++k) sum = sum + value[k] * x[column[k]];
    return sum;
  }

  /// Adds row i times `factor` to the vector that begins at `sum`.
  void add_row(std::size_t i, const T& factor, T* sum) const {
    for (std::size_t k = start[i]; k < start[i + 1]; ++k) sum[column[k]] = sum[column[k]] + value[k] * factor;
  }

  Indices start;
  std::vector<Matrix::Index> column;
  std::vector<T> value;
};

}  // namespace hlcp::detail
