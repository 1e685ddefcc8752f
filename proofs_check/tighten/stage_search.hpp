#pragma once

#include "proofs_check/prove/support/deadline.hpp"
#include "proofs_check/tighten/multipliers.hpp"

namespace hlcp::detail {

/// Looks for the proof of one stage.
class StageSearch {
 public:
  /// Throws OutOfReach, and so does a search that passes the deadline.
  StageSearch(const Algorithm& algorithm, std::size_t stage, std::size_t min_n,
              Deadline deadline = no_deadline);
  StageSearch(const StageSearch&) = delete;
  StageSearch& operator=(const StageSearch&) = delete;

  [[nodiscard]] const SafeStage& stage() const { return stage_; }
  /// A window just wider than the neighbourhood, with no slabs. Nothing has proved it.
  [[nodiscard]] const StageProof& window() const { return window_; }

  /// About the largest c up to `limit` for which multipliers exist at every theta.
  double largest_c(double limit);
  /// Slabs that cover theta for that c, each of which has passed its check. `loss` is how far c is below the
  /// largest, as a share of it.
  std::optional<StageProof> prove(const Rational& c, double loss);

 private:
  /// The least bound on the next sum at one theta, as a share of what it may be.
  double load(const Rational& c, double theta);
  bool cover(const Rational& low, const Rational& high, int depth);
  std::optional<Slab> prove_slab(const Rational& low, const Rational& high);
  /// Fits the bounds on R and on the mean.
  bool fit_ranges(const Rational& c, Slab& slab, bool proving);

  SafeStage stage_;
  StageProof window_;
  Deadline deadline_;
  double root_of_n_;
  double next_level_;
  Relaxation next_;
  std::optional<Relaxation> reach_;
  std::vector<Relaxation> drifts_;

  // The attempt that `prove` is making. Each slab must leave that `room_` unused.
  Rational c_;
  double loss_ = 0;
  double room_ = 0;
  std::vector<Slab> slabs_;
};

}  // namespace hlcp::detail
