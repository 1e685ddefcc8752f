#pragma once

#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

struct WorstStep {
  State state;
  /// Infinite if the step leaves the interior or the domain.
  double delta_next = -1;
};

/// Searches the states with delta just under tau for the largest delta after a step, in floating point.
///
/// The constraints are two sums, so at an optimum the coordinates take few distinct values. The search
/// moves three groups of equal coordinates, from many starts, and also scans the whole domain for one.
class WorstStepSearch {
 public:
  WorstStepSearch(Landscape& landscape, double tau);

  WorstStep operator()(std::size_t n, double theta);

 private:
  /// For each group, its signed part of |r|, then its part of |b|.
  using Shares = std::array<double, 6>;
  using Counts = std::array<std::size_t, 3>;

  double delta_next(const State& state, double theta);
  void fill(State& state, const Counts& counts, const Shares& shares, bool precise);
  Shares climb(const Counts& counts, Shares shares, double theta, double finest);
  void scan_domain(std::size_t n, double theta, WorstStep& worst);

  Landscape& landscape_;
  double radius_;
  /// t at equal steps of r, from -radius to radius.
  Doubles table_;
};

}  // namespace hlcp::detail
