#pragma once

#include "proofs_check/steps/state.hpp"
#include "proofs_check/tighten/pointwise.hpp"

namespace hlcp::detail {

struct Multipliers {
  double ell = 0, lambda1 = 0, lambda2 = 0;
  /// ell c²/tau² + lambda1 + lambda2, which must not pass 1. Infinite if a sample leaves the domain.
  double load = infinity;
};

/// The linear program for the multipliers, on a grid of samples. Its answers are candidates, not proofs.
class Relaxation {
 public:
  Relaxation(Landscape& landscape, const Certificate& certificate);

  /// Minimizes the load, subject to the pointwise inequality on the grid at these theta and at `extra`.
  Multipliers solve(double c, const Doubles& thetas, const std::vector<Sample>& extra = {});
  /// About the largest c for which the load stays below 1 at every theta up to c/sqrt(min_n).
  double largest_c();

 private:
  Landscape& landscape_;
  double tau_;
  double root_of_n_;
  Doubles ts_;
};

}  // namespace hlcp::detail
