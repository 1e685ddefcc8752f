#pragma once

// Shows a goal by an inequality of the same shape in one coordinate. These proofs are in formulas, not
// numbers, and so reach bounds that are attained at every delta, or made for every kappa.

#include "proofs_check/lemmas/step_box.hpp"

namespace hlcp::detail {

/// A fact that may be cited.
struct Lemma {
  From from;
  Condition fact;
};

class ShapeProver {
 public:
  /// The arguments must outlive this.
  ShapeProver(Groundwork& ground, StepBox& boxes, const std::vector<Lemma>& lemmas);

  /// Adds a line of any rule, from whichever facts about one coordinate will do.
  std::optional<From> in_one_coordinate(ProofLine line);
  /// For a comparison of sums, as it stands.
  std::optional<From> by_adding(const Comparison& goal);
  /// The same, or by the triangle inequality, with delta shared out between r and b.
  std::optional<From> by_sharing(const Comparison& goal);

 private:
  /// The line that a share gives, if the goal has that shape.
  using Candidate = std::function<std::optional<ProofLine>(const Rational& share)>;

  ProofLine with_all_facts(ProofLine line);
  /// The first share whose line is proved, with that line.
  std::optional<std::pair<Rational, From>> find_share(const Candidate& candidate);
  [[nodiscard]] Expr shared(const Rational& share, const Expr& of_entry, const Expr& of_b, int degree) const;
  From sums_of_squares(const Rational& share);
  std::optional<From> by_sums(const Comparison& goal);
  std::optional<From> by_squares(const Comparison& goal);
  std::optional<From> by_triangle(const Comparison& goal);
  std::optional<From> close(const Comparison& goal, const From& from, std::vector<Expr> coefficients);

  Groundwork& ground_;
  Sketch& sketch_;
  StepBox& boxes_;
  const std::vector<Lemma>& lemmas_;
};

}  // namespace hlcp::detail
