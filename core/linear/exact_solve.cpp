#include "core/linear/exact_solve.hpp"

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>

#include "core/arith/flint_cache.hpp"

namespace hlcp::detail {
namespace {

class FlintMatrix {
 public:
  FlintMatrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns) {
    fmpq_mat_init(&value_, static_cast<slong>(rows), static_cast<slong>(columns));
  }
  explicit FlintMatrix(const Matrix& a) : FlintMatrix(a.rows(), a.columns()) {
    for (const auto& [i, j, value] : a.entries()) fmpq_set_mpq(at(i, j), value.get_mpq_t());
  }
  FlintMatrix(const FlintMatrix&) = delete;
  FlintMatrix& operator=(const FlintMatrix&) = delete;
  ~FlintMatrix() { fmpq_mat_clear(&value_); }

  fmpq_mat_struct* get() { return &value_; }

  Matrix matrix() {
    Entries entries;
    Rational value;
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = 0; j < columns_; ++j) {
        fmpq_get_mpq(value.get_mpq_t(), at(i, j));
        entries.add(i, j, value);
      }
    }
    return entries.build(rows_, columns_);
  }

 private:
  fmpq* at(std::size_t i, std::size_t j) {
    return fmpq_mat_entry(&value_, static_cast<slong>(i), static_cast<slong>(j));
  }

  std::size_t rows_;
  std::size_t columns_;
  fmpq_mat_struct value_{};
};

Matrix reduced_echelon_form(const Matrix& a) {
  free_flint_cache_at_thread_exit();
  FlintMatrix reduced(a.rows(), a.columns());
  fmpq_mat_rref(reduced.get(), FlintMatrix(a).get());
  return reduced.matrix();
}

/// The column of each row's leading entry.
Indices pivots(const Matrix& echelon) {
  Indices result;
  for (const auto& entry : echelon.entries()) {
    if (entry.row == result.size()) result.push_back(entry.column);
  }
  return result;
}

/// The combination of the pivot columns that gives `column`, as a vector of that length.
RationalVector combination(const Matrix& echelon, std::size_t column, std::size_t length) {
  const Indices leading = pivots(echelon);
  RationalVector result(length);
  for (const auto& [i, j, value] : echelon.entries()) {
    if (j == column) result[leading[i]] = value;
  }
  return result;
}

}  // namespace

Matrix dense_product(const Matrix& a, const Matrix& b) {
  free_flint_cache_at_thread_exit();
  FlintMatrix product(a.rows(), b.columns());
  fmpq_mat_mul(product.get(), FlintMatrix(a).get(), FlintMatrix(b).get());
  return product.matrix();
}

std::optional<Matrix> solve_exactly(const Matrix& a, const Matrix& b) {
  free_flint_cache_at_thread_exit();
  FlintMatrix solution(b.rows(), b.columns());
  if (fmpq_mat_solve(solution.get(), FlintMatrix(a).get(), FlintMatrix(b).get()) == 0) return std::nullopt;
  return solution.matrix();
}

std::optional<RationalVector> solve_exactly(const Matrix& a, const RationalVector& b) {
  const auto solution = solve_exactly(a, as_column(b));
  return solution ? std::optional(as_vector(*solution)) : std::nullopt;
}

std::optional<RationalVector> null_vector(const Matrix& a) {
  const Matrix echelon = reduced_echelon_form(a);
  const Indices leading = pivots(echelon);
  std::size_t free = 0;
  while (free < leading.size() && leading[free] == free) ++free;
  if (free == a.columns()) return std::nullopt;
  RationalVector z = combination(echelon, free, a.columns());
  z[free] = -1;
  return z;
}

}  // namespace hlcp::detail
