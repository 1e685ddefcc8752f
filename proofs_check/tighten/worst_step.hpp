#pragma once

#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

struct WorstStep {
  State state;
  /// The sum of the proximity's terms after the stage. Infinite if the step leaves the interior or the
  /// domain.
  double size = -1;
};

/// Searches the states just inside a stage's radius for the largest delta after it, in floating point.
///
/// The constraints are a few sums, so at an optimum the coordinates take few distinct values. The search
/// moves three groups of equal coordinates, from many starts.
class WorstStepSearch {
 public:
  /// `level` bounds the sum of the proximity's terms before the stage.
  WorstStepSearch(Landscape& landscape, double level);

  WorstStep operator()(std::size_t n, double theta);

 private:
  /// For each group, its signed part of the radius, then its part of |b|.
  using Shares = std::array<double, 6>;

  struct Layout {
    std::array<std::size_t, 3> counts{};
    /// The t of the first group, if it is one that no share of the radius gives.
    std::optional<double> pin{};
  };

  void tabulate();
  void fill(State& state, const Layout& layout, const Shares& shares, bool precise);
  void keep_mean(State& state, bool precise);
  Shares climb(const Layout& layout, Shares shares, double finest);
  [[nodiscard]] std::vector<Layout> layouts(std::size_t n);

  Landscape& landscape_;
  double radius_;
  /// t at equal steps of the root, from -radius to radius.
  Doubles table_;
  /// Points of the neighbourhood at and beyond the ends of the table, where the root stops short of the
  /// radius or falls again.
  Doubles pins_;
};

}  // namespace hlcp::detail
