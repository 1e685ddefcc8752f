#pragma once

#include "core/arith/rounding.hpp"

namespace hlcp::detail {

/// The residual of one equation against its own terms, of which `side` is the constant one. It does not
/// change when a row or a variable is rescaled, and no entry outside the equation bears on it. Terms that
/// cancel count only as far as rounding them to double calls for at the tolerance `eps`, so a point that has
/// run off is no excuse.
inline double relative_residual(double residual, double side, double terms, double eps) {
  constexpr double roundings = 1e4;
  if (residual == 0) return 0;
  const double ratio = residual / std::min(terms, side + terms * roundings * unit_roundoff / eps);
  if (std::isnan(ratio)) return infinity;
  return ratio;
}

/// Whether a residual is as small as rounding its terms' data to double could make it, and small in itself.
inline bool is_noise(double residual, double terms) { return residual <= std::min(1e-14 * terms, 1e-9); }

}  // namespace hlcp::detail
