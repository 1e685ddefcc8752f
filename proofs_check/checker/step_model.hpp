#pragma once

// What a proof may take for granted about one stage of a method. With r = p/2 and b = (dx - dy)/2, all
// follows from dx + dy = p and the definitions.

#include "proofs_check/claims/standing.hpp"

namespace hlcp::detail {

struct StepModel {
  StepModel(const Algorithm& algorithm, std::size_t stage);

  /// Rewrites p, dx, dy, delta, dxdy, gap_plus, delta_plus, delta_next, alpha and mu_next in terms of v, r,
  /// b, v_plus, r_plus, v_next and r_next. The last r are half of the first stage's p.
  Substitution abbreviations;
  /// The names that a proof may unfold, each before those that its definition uses.
  std::vector<std::pair<Expr, Expr>> definitions;
};

/// What alpha and mu_next stand for at a stage, with that formula for gap_plus.
Substitution stage_values(const StageRule& rule, const Expr& gap_plus);

/// Whether a step always gives this variable a value. The others need a root or a divisor to exist.
bool always_defined(const Expr& variable);

/// Whether it is v or a parameter. Those have values even at a point from which no step can be taken.
bool is_known_before_a_step(const Expr& variable);

/// The signs and ranges of single variables, wherever they are defined.
Condition step_ranges();

/// A fact about a step that a proof cites by name.
struct Axiom {
  Comparison fact;
  /// The assumption that it rests on, or empty.
  std::string uses{};
};

/// Whether a name stands for such a fact in this file.
bool names_axiom(const Standing& standing, const std::string& name);
/// The name must be one of those. Throws ProofGap if the fact does not hold at that stage.
Axiom step_axiom(const Standing& standing, std::size_t stage, const std::string& name);

}  // namespace hlcp::detail
