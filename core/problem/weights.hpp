#pragma once

// Searches for weights d from 1 to `largest` with Σ d x y >= 0 wherever N y = M x. They only propose.

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// For N = I, exact weights under which entries of M cancel their mirror images, along a spanning forest. A
/// row with 0 on the diagonal leaves no other choice, so those rows come first.
std::vector<RationalVector> cancelling_weights(const Problem& problem, const Rational& largest);

/// Roundings of the weights that make the form most definite. It is dense, and leaves out large problems.
std::vector<RationalVector> definite_weights(const Problem& problem, const Rational& largest);

}  // namespace hlcp::detail
