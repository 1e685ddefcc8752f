#pragma once

#include "core/method/setup.hpp"
#include "hlcp/interval.hpp"
#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {

/// A problem that is proved to be in the class, with a start that is proved to be in a stage's neighbourhood,
/// and what that stage does from there.
struct StepWitness {
  Problem problem;
  /// It begins at that stage.
  Plan plan;
  /// Invalid if it is not defined.
  Interval delta_next{};
  /// Whether the step is proved to leave the interior, or the domain.
  bool escapes = false;
  /// Whether it is proved to escape or to end outside the stage's radius.
  bool unsafe = false;
  /// Whether that is so without theta already. Then no c is safe: further coordinates on the centre make n as
  /// large, and so theta as small, as one likes.
  bool unsafe_for_every_c = false;

  [[nodiscard]] const StageRule& stage() const { return plan.algorithm.stages[plan.first_stage]; }
  /// Such as "the stage 2 from delta <= 1/2 to delta <= 1/4". An unsafe step refutes only that, and the
  /// method may be safe under other radii. Empty if the method has one stage and no radius but tau.
  [[nodiscard]] std::string broken_rule() const;
};

/// Why the steps of a method cannot be searched, or null.
const char* why_unsearchable(const Algorithm& algorithm);

/// The worst step of a stage that the search finds at that n. Throws InputError.
StepWitness find_worst_step(const Algorithm& algorithm, std::size_t stage, std::size_t n);

struct Refutation {
  Rational c;
  StepWitness witness;
};

/// About the least c for which theta = c/sqrt(n) is unsafe at some stage and some n >= min_n.
std::optional<Refutation> refute_safe_step(const Algorithm& algorithm, std::size_t min_n);

/// The text of a witness file.
std::string witness_json(const StepWitness& witness);

}  // namespace hlcp::detail
