#pragma once

#include "hlcp/interval.hpp"
#include "hlcp/problem.hpp"
#include "hlcp/step.hpp"
#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

/// A monotone problem whose start is proved to have delta <= tau and phi' > 0, and what its first step does.
struct StepWitness {
  Problem problem;
  RunOptions options;
  /// Invalid if it is not defined.
  Interval delta_next{};
  /// Whether the step is proved to leave the interior, or the domain of the direction.
  bool escapes = false;
  /// Whether it is proved to escape or to end with delta > tau.
  bool unsafe = false;
  /// Whether that is so before the update of mu already. Then no c is safe: further coordinates on the
  /// centre make n as large, and so theta as small, as one likes.
  bool unsafe_for_every_c = false;
};

/// The worst step that the search finds at that n, under those options. Throws InputError.
StepWitness find_worst_step(std::size_t n, RunOptions options);

struct Refutation {
  Rational c;
  StepWitness witness;
};

/// About the least c for which theta = c/sqrt(n) is unsafe at some n >= min_n.
std::optional<Refutation> refute_safe_step(const std::string& direction, const Expr& tau, std::size_t min_n);

/// The text of a witness file.
std::string witness_json(const StepWitness& witness);

}  // namespace hlcp::detail
