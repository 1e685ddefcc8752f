#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "hlcp/rational.hpp"

namespace hlcp::detail {

/// Indices, each with a value that is not 0.
using SparseVector = std::vector<std::pair<std::size_t, Rational>>;

struct Generator {
  SparseVector entries;
  bool strict = false;
};

/// Positive weights for some of the generators, a strict one among them, under which they add up to exactly
/// 0. Empty if there are none, or if the linear program is too large.
SparseVector find_vanishing_combination(const std::vector<Generator>& generators, std::size_t rows);

}  // namespace hlcp::detail
