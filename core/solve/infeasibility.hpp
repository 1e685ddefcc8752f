#pragma once

#include "core/solve/predictor_corrector.hpp"

namespace hlcp::detail {

/// What a search for a Farkas certificate found.
struct Infeasibility {
  /// Whether no x, y >= 0 has N y - M x = q. Unless `exact`, that is to working accuracy.
  bool found = false;
  /// For a linear program: whether it is feasible itself, so that it is its dual that is not.
  bool unbounded = false;
  /// A certificate that has passed the exact check.
  std::optional<RationalVector> exact{};
  std::size_t iterations = 0;
};

/// Looks for a single row whose signs cannot be met.
Infeasibility infeasible_row(const Problem& problem);

/// Minimizes the violation of the rows, each in its unit. The dual solution is the certificate.
Infeasibility find_infeasibility(const Problem& problem, const Units& units);

}  // namespace hlcp::detail
