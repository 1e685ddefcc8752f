#pragma once

#include <cmath>
#include <concepts>
#include <numeric>
#include <vector>

#include "core/arith/vector_loop.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {

using Doubles = std::vector<double>;

/// Where the stored entries of a square matrix lie, column by column. A dense one stores its zeros too.
class Pattern {
 public:
  explicit Pattern(const Matrix& a) : n_(a.rows()), dense_(is_dense(a) && !is_identity(a)) {
    if (dense_) return;
    start_.resize(n_ + 1);
    for (const auto& entry : a.entries()) ++start_[entry.column + 1];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    row_ = arrange<Matrix::Index>(a, [&](std::size_t k) { return a.entries()[k].row; });
  }

  [[nodiscard]] std::size_t order() const { return n_; }
  [[nodiscard]] bool dense() const { return dense_; }

  /// Stores value(k) for entry k of the matrix that this pattern was made from.
  template <std::semiregular T, std::invocable<std::size_t> Value>
  [[nodiscard]] std::vector<T> arrange(const Matrix& a, Value value) const {
    const auto entries = a.entries();
    std::vector<T> stored(dense_ ? n_ * n_ : entries.size());
    std::vector<std::size_t> next = start_;
    for (std::size_t k = 0; k < entries.size(); ++k) {
      stored[dense_ ? entries[k].column * n_ + entries[k].row : next[entries[k].column]++] = value(k);
    }
    return stored;
  }

  /// Calls visit(i, k) for each row i of column j, which is stored at k.
  template <std::invocable<std::size_t, std::size_t> Visit>
  void for_each(std::size_t j, Visit visit) const {
    if (dense_) {
      const std::size_t n = n_;
      for (std::size_t i = 0; i < n; ++i) visit(i, j * n + i);
    } else {
      for (std::size_t k = start_[j]; k < start_[j + 1]; ++k) visit(row_[k], k);
    }
  }

  /// The same for calls that do not depend on each other, which may then run as vector instructions.
  template <std::invocable<std::size_t, std::size_t> Visit>
  void for_each_at_once(std::size_t j, Visit visit) const {
    if (!dense_) return for_each(j, visit);
    run_vector_loop([&] {
      // Copies cannot change behind the loop's back.
      const std::size_t n = n_;
      const std::size_t first = j * n;
      const Visit own = visit;
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
      for (std::size_t i = 0; i < n; ++i) own(i, first + i);
    });
  }

 private:
  std::size_t n_;
  bool dense_;
  std::vector<std::size_t> start_;
  std::vector<Matrix::Index> row_;
};

/// A matrix with its entries rounded to T.
template <std::semiregular T>
struct Columns {
  template <std::invocable<std::size_t> Value>
  Columns(const Matrix& a, Value value) : pattern(a), values(pattern.arrange<T>(a, value)) {}

  /// Adds column j times `factor` to `sum`.
  void add_column(std::size_t j, const T& factor, std::vector<T>& sum) const {
    const auto add = [factor, rows = sum.data(), entries = values.data()](std::size_t i, std::size_t k) {
      rows[i] = rows[i] + entries[k] * factor;
    };
    if constexpr (std::same_as<T, double>) {
      pattern.for_each_at_once(j, add);
    } else {
      pattern.for_each(j, add);
    }
  }

  /// Adds the product of this matrix and x to `sum`.
  void add_product(const std::vector<T>& x, std::vector<T>& sum) const {
    for (std::size_t j = 0; j < x.size(); ++j) add_column(j, x[j], sum);
  }

  Pattern pattern;
  std::vector<T> values;
};

inline Columns<double> rounded_columns(const Matrix& a) {
  return {a, [&](std::size_t k) { return a.rounded()[k]; }};
}

/// The largest entry of each column.
inline Doubles column_sizes(const Matrix& a) {
  Doubles sizes(a.columns());
  const auto entries = a.entries();
  for (std::size_t k = 0; k < entries.size(); ++k)
    sizes[entries[k].column] = std::max(sizes[entries[k].column], std::abs(a.rounded()[k]));
  return sizes;
}

struct RoundedPoint {
  Doubles x;
  Doubles y;
};

/// The pair (M, N) in double.
struct RoundedPair {
  explicit RoundedPair(const Problem& problem)
      : M(rounded_columns(problem.M)),
        N(rounded_columns(problem.N)),
        size_of_M(column_sizes(problem.M)),
        size_of_N(column_sizes(problem.N)),
        standard(is_identity(problem.N)) {}

  Columns<double> M;
  Columns<double> N;
  Doubles size_of_M, size_of_N;
  /// Whether N = I.
  bool standard;
};

}  // namespace hlcp::detail
