#pragma once

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// A guess at entries e between `least` and 1 that make N diag(e) M' + M diag(e) N' positive definite, or
/// else semidefinite. Empty if it seems that none do. It is dense, and proves nothing.
Doubles most_definite_scaling(const Matrix& M, const Matrix& N, double least);

}  // namespace hlcp::detail
