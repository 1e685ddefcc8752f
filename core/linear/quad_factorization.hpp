#pragma once

#include <functional>

#include "core/arith/quad.hpp"
#include "hlcp/problem.hpp"

namespace hlcp::detail {

using QuadSolver = std::function<std::vector<Quad>(const std::vector<Quad>&)>;

/// Solves systems with K = N diag(y) + M diag(x) by a dense LU in quad, for a K too ill-conditioned for
/// double.
QuadSolver factor_in_quad(const Problem& problem, const std::vector<Quad>& x, const std::vector<Quad>& y);

}  // namespace hlcp::detail
