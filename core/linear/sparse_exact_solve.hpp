#pragma once

#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// An exact solution of a x = b, for a sparse matrix of any shape and rank. The unknowns that the equations
/// leave free keep their values from `guess`. Nothing if there is none, or if it would take too long.
std::optional<RationalVector> solution_near(const Matrix& a, const RationalVector& b, RationalVector guess);

}  // namespace hlcp::detail
