#pragma once

#include "proofs_check/lemmas/shapes.hpp"

namespace hlcp::detail {

/// Searches for the lines of a proof about the steps of one stage.
class StageProver {
 public:
  /// The sketch must outlive this.
  explicit StageProver(Sketch& sketch);
  StageProver(const StageProver&) = delete;
  StageProver& operator=(const StageProver&) = delete;
  ~StageProver() = default;

  /// Lines that show the sketch's check.
  std::optional<std::vector<ProofLine>> prove();
  /// A formula in the parameters that was shown to bound gap_plus/mu.
  std::optional<Expr> gap_bound();

 private:
  std::optional<From> prove(const Comparison& goal);
  std::optional<From> as_multiple(const Expr& aggregate);
  std::optional<From> from_scalars(const Comparison& goal);
  std::optional<From> from_lemmas(const Comparison& goal);
  std::optional<From> from_products(const Comparison& goal);
  std::optional<From> positivity(const Comparison& goal);

  Sketch& sketch_;
  Groundwork ground_;
  StepBox boxes_;
  std::vector<Lemma> lemmas_;
  ShapeProver shapes_;
};

}  // namespace hlcp::detail
