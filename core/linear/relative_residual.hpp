#pragma once

#include "core/arith/rounding.hpp"

namespace hlcp::detail {

/// What the residual of one equation is measured against.
struct EquationSizes {
  /// Of the constant term, and of all terms together.
  double side, terms;
  /// What the data suggest for a term. It can only tighten the measure.
  double usual;
};

/// The residual against the equation's own terms. Those that cancel count only as far as rounding them to
/// double calls for at the tolerance `eps`, and never for much more than the usual size. Without that limit
/// a point would pass by running off.
inline double relative_residual(double residual, const EquationSizes& sizes, double eps) {
  constexpr double roundings = 1e4;
  constexpr double most_of_usual = 100;
  if (residual == 0) return 0;
  const double cancelling =
      std::min(sizes.terms * roundings * unit_roundoff / eps, most_of_usual * sizes.usual);
  const double ratio = residual / std::min(sizes.terms, sizes.side + cancelling);
  if (std::isnan(ratio)) return infinity;
  return ratio;
}

/// Whether a residual is as small as rounding its terms' data to double could make it, and small in itself.
inline bool is_noise(double residual, double terms) { return residual <= std::min(1e-14 * terms, 1e-9); }

}  // namespace hlcp::detail
