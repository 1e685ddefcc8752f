#pragma once

#include "core/program/interior_point.hpp"

namespace hlcp::detail {

/// Solves, in exact arithmetic, the equations that an active set gives, near the guess. A bound or a sign
/// that the result breaks becomes an equation too, a few times over. The result still has to be checked.
std::optional<PrimalDual<Rational>> exact_optimum(const Program& program, const ActiveSet& active,
                                                  const PrimalDual<Rational>& guess);

}  // namespace hlcp::detail
