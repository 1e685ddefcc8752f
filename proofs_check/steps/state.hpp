#pragma once

// Single steps, described by what determines them. With r = p/2 and b = (dx - dy)/2, the next iterate
// depends only on v and b, and every b with |b| <= |r| occurs in some monotone problem.

#include "core/linear/columns.hpp"
#include "core/method/direction.hpp"

namespace hlcp::detail {

inline constexpr std::size_t max_witness_order = 200'000;

/// r(t) = p/2 as a formula in t = v².
Expr half_p(const Direction& direction);

/// A direction in floating point, for searches. Nothing that it gives is a proof.
class Landscape {
 public:
  explicit Landscape(const Direction& direction);

  /// NaN outside the domain, where phi' is not positive.
  double r(double t);
  /// By its formula, also outside the domain.
  double r_anywhere(double t);
  /// The t nearest to 1 with that r, or as far as r keeps moving towards it.
  double t_for(double r);
  /// The t after the step and the update of mu. NaN if the step leaves the interior.
  double next_t(double t, double b_squared, double theta);

 private:
  Evaluator<double> evaluator_;
  std::size_t t_, r_, slope_;
};

/// Coordinates that are alike.
struct Group {
  std::size_t count;
  double t;
  /// Positive if it has the sign of r, so that |dx| >= |dy|.
  double b;
};

using State = std::vector<Group>;

/// x = scale v for each entry, and likewise y. So mu is their product.
struct Scales {
  Rational x = 1, y = 1;
};

/// An exactly monotone sparse problem whose first step is that state, up to rounding to 13 digits.
Problem realize(const State& state, Landscape& landscape, const Scales& scales = {});

}  // namespace hlcp::detail
