#pragma once

// Theorems about all steps of a method, and about all its runs.

#include "proofs_check/coq/argument.hpp"
#include "proofs_check/coq/model.hpp"

namespace hlcp::detail::coq {

/// A rule that a unit has proved for every step, and that others may cite.
struct Lemma {
  std::string unit;
  /// Expanded.
  Implication rule;
};

using Reasoning = std::function<void(Argument&)>;

/// The premises with their needs, less those needs that follow from the rest and the expanded facts.
Assertions lean_premises(const Model& model, const Condition& premises, const Assertions& facts);

/// The text of Statements.v for a rule.
std::string at_every_step(const Model& model, const Implication& rule);

/// Proves a rule in a unit of its own, which is added to `exported`.
Lemma prove_lemma(const Model& model, const std::string& unit, const Implication& rule,
                  const std::vector<Lemma>& cited, const Reasoning& reasoning, Exported& exported);
/// The same for one that stands in Statements.v. The theorem has its name and its comment.
Lemma prove_theorem(const Model& model, Theorem theorem, const Implication& rule,
                    const std::vector<Lemma>& cited, const Reasoning& reasoning, Exported& exported);

/// A claim about runs, as Runs.v takes it. Its formulas are in the parameters, delta and v.
struct Induction {
  /// Of the start.
  Condition assumed;
  Condition invariant;
  /// The gap after each step, or else before it, is at most mu times this.
  Expr gap;
  bool is_after_step = true;
  /// Each bounds `iterations` or `gap`.
  Condition promises{};
  /// For the start, and then for a step from the invariant. Only the second may use the cited lemmas.
  Reasoning opening{}, step{};
  std::vector<Lemma> cited{};
};

/// The theorem, which has its name and its comment, and one that some start meets its hypotheses.
Exported prove_by_induction(const Model& model, const Algorithm& algorithm, Theorem theorem,
                            const Induction& induction);

}  // namespace hlcp::detail::coq
