#pragma once

// Single steps, described by what determines them. With r = p/2 and b = (dx - dy)/2, the next iterate depends
// only on v and b, and every b that the class allows occurs in some problem of the class.

#include "core/linear/columns.hpp"
#include "proofs_check/checker/separable.hpp"

namespace hlcp::detail {

inline constexpr std::size_t max_witness_order = 200'000;

/// Coordinates that are alike.
struct Group {
  std::size_t count;
  double t;
  /// Positive if it has the sign of r, so that |dx| >= |dy|.
  double b;
  /// `Landscape::complete` sets it.
  double r = 0;
};

using State = std::vector<Group>;

/// One stage of a method in floating point, for searches. Nothing that it gives is a proof.
class Landscape {
 public:
  /// The method must outlive this.
  Landscape(const Algorithm& algorithm, std::size_t stage);

  void set_parameters(double n, double theta);

  [[nodiscard]] const Algorithm& algorithm() const { return algorithm_; }
  [[nodiscard]] std::size_t stage() const { return stage_; }

  /// The root of the proximity's term, positive below t = 1 and negative above; NaN outside the domain. For a
  /// proximity that is no sum over the coordinates, (1 - t)/2 stands in.
  double root(double t);
  /// Why the terms of the proximity do not measure a distance from the centre, or null.
  const char* defect();
  /// The t nearest to 1 with that root, or as far as the root keeps moving towards it.
  double t_for(double root);
  /// The last t on one side of 1 whose root is at most `radius` in size, and a t just beyond it. The second
  /// is NaN if there are such t all the way to 1e-12, or to 1e12.
  std::pair<double, double> edge(double radius, bool upper);
  /// The sum of the proximity's terms; NaN outside the domain.
  double size_of(const State& state);

  /// Makes the mean of t 1, if the stage begins so.
  void centre_mean(State& state) const;
  /// Sets each r, and scales b to that share of the longest that the class allows in its direction.
  void complete(State& state, double share);
  /// The sum of the terms after the step and the update of mu, with mu = 1 before. Infinite if the step
  /// leaves the interior or the domain.
  double size_after(State state);

 private:
  using Slot = Evaluator<double>::Slot;

  const Algorithm& algorithm_;
  std::size_t stage_;
  double kappa_;
  Evaluator<double> evaluator_;
  Slot t_, n_, theta_, r_, term_;
  /// Each must be positive.
  std::vector<Slot> domain_;
  double length_ = 1;
  double shrink_ = 1;
};

/// x = scale v for each entry, and likewise y. So mu is their product.
struct Scales {
  Rational x = 1, y = 1;
};

/// A sparse problem, exactly in the method's class, on which the stage takes the step of a completed state,
/// up to rounding to 13 digits.
Problem realize(const State& state, const Landscape& landscape, const Scales& scales = {});

}  // namespace hlcp::detail
