#pragma once

#include "proofs_check/checker/nonnegative.hpp"
#include "proofs_check/lemmas/groundwork.hpp"

namespace hlcp::detail {

/// The range of delta, and that of theta.
using Slab = std::array<std::array<Rational, 2>, 2>;

/// A formula, with the lines that show it to bound something.
struct Estimate {
  Expr bound;
  From from;
};

/// Boxes around the coordinates of all steps in a slab. Their variables are v, b (which stands for B), theta
/// and m, the mean of the products after the step.
class StepBox {
 public:
  /// Gives an upper bound on a sum over the coordinates: n times its term at the centre, and a formula in
  /// delta, or a number if the flag is set.
  using Bounder = std::function<std::optional<Estimate>(const Expr& sum, bool as_number)>;

  StepBox(Groundwork& ground, Bounder bounder);

  /// The sum of the products after the step, over mu, and their mean.
  const Expr products, mean;

  /// A formula about one coordinate in the variables of a box.
  [[nodiscard]] Expr pointwise(const Expr& formula) const;
  /// The value of a pointwise term at v = 1 and b = 0.
  [[nodiscard]] static Expr at_centre(const Expr& term);
  /// All steps, if a pointwise term has a box there.
  std::optional<Slab> whole(const Expr& term);
  /// How a slab differs from the whole.
  Condition when_of(const Slab& slab);
  std::optional<std::vector<Extent>> box_of(const Expr& term, const Slab& slab);
  /// The line with its `when`, and with what puts the term's variables in their box.
  std::optional<ProofLine> within(ProofLine line, const Expr& term, const Slab& slab);

  /// A bound on norm(B)², in delta.
  const std::optional<Estimate>& reach();
  /// A bound on `products`, or on its negative.
  const std::optional<Estimate>& gap_bound(bool from_above);

 private:
  std::optional<std::array<Rational, 2>> range_of_b(const Slab& slab);
  std::optional<std::array<Rational, 2>> range_of_mean(const Slab& slab);

  Groundwork& ground_;
  Bounder bounder_;
  std::optional<std::optional<Estimate>> reach_;
  std::map<bool, std::optional<Estimate>> gap_bounds_;
};

}  // namespace hlcp::detail
