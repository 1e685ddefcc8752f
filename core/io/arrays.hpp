#pragma once

// What the formats that hold named arrays share.

#include <functional>

#include "core/io/problem_file.hpp"

namespace hlcp::detail {

/// Builds a problem from the arrays called M, N, q, x0, y0 and mu0 among `names`, which `load` reads.
/// A name may be in another case, except that n is never N.
ProblemFile problem_from_arrays(const std::string& file, const std::vector<std::string>& names,
                                const std::function<Matrix(const std::string&)>& load);

/// The entries of a row or a column. `place` names it in an error.
RationalVector require_vector(const Matrix& a, const std::string& place);

/// Throws if a shape is past the limits. `stored` is how many entries it would take to read it.
void check_size(const std::string& place, std::size_t rows, std::size_t columns, std::size_t stored);

/// The exact value of entry k of a buffer of numbers. `kind` is 'f', 'i' or 'u', as in NumPy.
/// Throws InputError if it is not finite.
Rational binary_number(const void* data, std::size_t k, char kind, std::size_t bytes, bool swapped = false);

}  // namespace hlcp::detail
