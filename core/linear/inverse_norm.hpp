#pragma once

#include <optional>

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// A bound on every entry of the z with A z = s, for all |s| <= `sizes`, which should be about the sizes of
/// the rows. It forms no dense matrix, and gives nothing if A is not sparse enough for that, or is
/// ill-conditioned.
std::optional<double> bound_sparse_solutions(const Matrix& a, const Doubles& sizes);

}  // namespace hlcp::detail
