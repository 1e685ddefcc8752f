#include "proofs_check/steps/lifting_rules.hpp"

#include "core/expr/print.hpp"

namespace hlcp::detail {
namespace {

/// The term whose sum over the coordinates is `total`.
std::optional<Expr> summand(const Expr& total) {
  if (total == Expr::variable("n")) return Expr(1);
  if (total.op() == Op::sum) return total[0];
  if (total.op() == Op::power && total[0].op() == Op::norm && total[1] == 2) return sqr(total[0][0]);
  return std::nullopt;
}

/// The nonnegative entry of the vector whose norm is `total`.
std::optional<Expr> entry_size(const Expr& total) {
  if (total == sqrt(Expr::variable("n"))) return Expr(1);
  if (total.op() == Op::norm) return abs(total[0]);
  return std::nullopt;
}

Expr unsum(const Expr& side) {
  if (side == 0) return side;
  if (const auto term = summand(side)) return *term;
  if (side.op() == Op::add || side.op() == Op::subtract)
    return Expr::apply(side.op(), {unsum(side[0]), unsum(side[1])});
  if (side.op() == Op::multiply) return side[0] * unsum(side[1]);
  throw ProofGap("the rule 'sum' needs terms c*sum(u), c*norm(u)^2 or c*n, not " + to_text(side));
}

/// Collects the coefficients too, which must not be negative.
Expr unnorm(const Expr& side, Condition& signs) {
  if (const auto entry = entry_size(side)) return *entry;
  if (side.op() == Op::add) return unnorm(side[0], signs) + unnorm(side[1], signs);
  if (side.op() != Op::multiply)
    throw ProofGap("the rule 'norm' needs terms c*norm(u) or c*sqrt(n), not " + to_text(side));
  signs.push_back(at_most(0, side[0]));
  return side[0] * unnorm(side[1], signs);
}

}  // namespace

Comparison componentwise(Comparison comparison) {
  auto& [left, relation, right, reversed] = comparison;
  if (relation == Relation::equal || left.is_vector() || right.is_vector()) return comparison;
  if (right.op() == Op::smallest) {
    right = right[0];
  } else if (left.op() == Op::largest) {
    left = left[0];
  }
  return comparison;
}

Condition premises_of(Rule rule, const Comparison& goal) {
  if (rule == Rule::each) return {componentwise(goal)};
  // With scalar sides every coefficient is the same in all coordinates.
  if (goal.left.is_vector() || goal.right.is_vector())
    throw ProofGap("the rules 'sum' and 'norm' show comparisons of scalars");
  if (rule == Rule::sum) return {{unsum(goal.left), goal.relation, unsum(goal.right)}};
  // |w| <= Σ c|u| gives ‖w‖ <= Σ c‖u‖, because a norm grows with its entries, and by the triangle inequality.
  if (goal.left.op() != Op::norm || goal.relation != Relation::less_equal)
    throw ProofGap("the rule 'norm' shows norm(w) <= ...");
  Condition premises;
  const Expr bound = unnorm(goal.right, premises);
  premises.push_back(at_most(abs(goal.left[0]), bound));
  return premises;
}

Condition bounds_on_entry(const Expr& aggregate) {
  const Expr& entry = aggregate[0];
  if (aggregate.op() == Op::norm) return {at_most(-aggregate, entry), at_most(entry, aggregate)};
  if (aggregate.op() == Op::smallest) return {at_most(aggregate, entry)};
  if (aggregate.op() == Op::largest) return {at_most(entry, aggregate)};
  return {};
}

}  // namespace hlcp::detail
