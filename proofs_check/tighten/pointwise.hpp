#pragma once

#include "core/method/direction.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

/// One coordinate of a step: t = v², the square of b, and theta.
using Sample = std::array<double, 3>;

/// Proves, for all t in the window, all b² <= tau² and all theta in the slab, that
///
///     v + r > 0,   t' = ((v + r)² - b²)/(1 - theta) > 0,   phi'(t') > 0,   r(t')² <= ell theta² + lambda1 r²
///     + lambda2 b².
///
/// Returns nothing if it did, and otherwise a point at or near which it could not.
std::optional<Sample> find_unproved(const Direction& direction, const Certificate& certificate,
                                    const Slab& slab);

}  // namespace hlcp::detail
