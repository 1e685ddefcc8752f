#pragma once

// What the formats that hold named arrays share.

#include <functional>

#include "core/io/problem_file.hpp"

namespace hlcp::detail {

inline constexpr const char* not_a_real_matrix =
    ": expected a real matrix or vector, not complex numbers, text, cells or more dimensions";

/// Whether an entry may be infinite, as a bound may. It is then read as ±`infinite_entry()`.
enum class Infinite { refused, allowed };
/// A number beyond every double.
const Rational& infinite_entry();

using ArrayLoader = std::function<Matrix(const std::string& name, Infinite)>;

/// The arrays of one file. A name may be in another case, except that n is never N.
struct NamedArrays {
  std::string file;
  std::vector<std::string> names;
  ArrayLoader load;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::optional<Matrix> find(const std::string& name, bool required,
                                           Infinite infinite = Infinite::refused) const;
  /// Empty if it is missing, or is MATLAB's [].
  [[nodiscard]] RationalVector vector(const std::string& name, bool required,
                                      Infinite infinite = Infinite::refused) const;
};

/// Builds a problem from the arrays M, N, q, x0, y0 and mu0, or a program if there is a P and no M.
ProblemFile problem_from_arrays(const std::string& file, const std::vector<std::string>& names,
                                const ArrayLoader& load);
/// Minimize x'P x/2 + q'x + r with l <= A x <= u, and lb <= x <= ub.
ProblemFile program_from_arrays(const NamedArrays& arrays);

/// The entries of a row or a column. `place` names it in an error.
RationalVector require_vector(const Matrix& a, const std::string& place);

/// Throws if a shape is past the limits. `stored` is how many entries it would take to read it.
void check_size(const std::string& place, std::size_t rows, std::size_t columns, std::size_t stored);

/// The exact value of entry k of a buffer of numbers. `kind` is 'f', 'i' or 'u', as in NumPy.
/// Throws InputError for NaN, and for an infinity that is refused.
Rational binary_number(const void* data, std::size_t k, char kind, std::size_t bytes, bool swapped = false,
                       Infinite infinite = Infinite::refused);

/// The arguments of `binary_number`.
struct BinaryPlace {
  const void* data;
  std::size_t k;
  char kind;
  std::size_t bytes;
  bool swapped = false;
};

/// That number, as entry (i, j) of the array that `place` names in an error.
Rational array_entry(const std::string& place, std::size_t i, std::size_t j, const BinaryPlace& at,
                     Infinite infinite);

}  // namespace hlcp::detail
