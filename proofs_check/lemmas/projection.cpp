#include "proofs_check/lemmas/projection.hpp"

#include "proofs_check/lemmas/formulas.hpp"

namespace hlcp::detail {

std::optional<From> prove_by_projection(Groundwork& ground, StepBox& boxes, const Comparison& goal,
                                        const GoalProver& prove) {
  Sketch& sketch = ground.sketch;
  const Expr square = sqr(Expr::variable("v_next", true));
  if (sketch.rule().update != Update::mean || !(goal.left == norm_of(square - 1)) ||
      goal.relation == Relation::equal)
    return std::nullopt;
  const Expr& product = boxes.products[0];
  const Expr& mean = boxes.mean;
  const Expr centre = StepBox::at_centre(boxes.pointwise(sqr(symbol::v()) + 2 * symbol::v() * ground.R));
  const Expr distance = norm_of(product - centre);
  const auto near = prove({distance, goal.relation, scaled(centre, goal.right)});
  const auto of_sum = near ? prove(at_most(scaled(centre, symbol::n()), boxes.products)) : std::nullopt;
  const auto positive = of_sum ? prove(below(0, product)) : std::nullopt;
  if (!positive) return std::nullopt;
  const auto of_mean = ground.follows({.show = {below(0, centre), at_most(centre, mean)}, .from = *of_sum});
  const auto rescaled = of_mean ? sketch.add({.show = {equals(mean * square, product)},
                                              .from = *of_mean + *positive,
                                              .unfold = {"v_next", "v_plus"},
                                              .opaque = {mean, product}})
                                : std::nullopt;
  if (!rescaled) return std::nullopt;
  const Expr nothing = 2 * (mean - centre) * (boxes.products - mean * symbol::n());
  const auto summed = sketch.add({.rule = Rule::sum,
                                  .show = {at_most(sqr(mean) * sqr(goal.left), sqr(distance) - nothing)},
                                  .from = *rescaled,
                                  .opaque = {mean, product, square}});
  const auto projected =
      summed ? sketch.add({.show = {at_most(mean * goal.left, distance)}, .from = *summed}) : std::nullopt;
  return projected ? sketch.add({.show = {goal}, .from = *projected + *of_mean + *near, .opaque = {mean}})
                   : std::nullopt;
}

}  // namespace hlcp::detail
