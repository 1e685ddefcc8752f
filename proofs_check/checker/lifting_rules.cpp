#include "proofs_check/checker/lifting_rules.hpp"

#include <algorithm>
#include <array>

#include "core/expr/print.hpp"

namespace hlcp::detail {
namespace {

/// A term as `coefficient * part`, in each way that it is one. The right factor is tried as the part first.
std::vector<std::pair<Expr, Expr>> as_multiple(const Expr& term) {
  if (term.op() == Op::multiply) return {{term[0], term[1]}, {term[1], term[0]}};
  if (term.op() == Op::divide) return {{1 / term[1], term[0]}};
  if (term.op() == Op::negate) return {{-1, term[0]}};
  return {};
}

/// The entry w of a vector with norm(w)^2 = root^2.
std::optional<Expr> entry_under_square(const Expr& root) {
  if (root == sqrt(Expr::variable("n"))) return Expr(1);
  if (root.op() == Op::norm) return root[0];
  for (const auto& [coefficient, part] : as_multiple(root)) {
    if (const auto entry = entry_under_square(part)) return coefficient * *entry;
  }
  return std::nullopt;
}

/// The term whose sum over the coordinates is `total`.
std::optional<Expr> summand(const Expr& total) {
  if (total == 0) return total;
  if (total == Expr::variable("n")) return Expr(1);
  if (total.op() == Op::sum) return total[0];
  if (total.op() == Op::power && total[1] == 2) {
    const auto entry = entry_under_square(total[0]);
    return entry ? std::optional(sqr(*entry)) : std::nullopt;
  }
  if (total.op() == Op::add || total.op() == Op::subtract) {
    const auto left = summand(total[0]);
    const auto right = summand(total[1]);
    return left && right ? std::optional(Expr::apply(total.op(), {*left, *right})) : std::nullopt;
  }
  for (const auto& [coefficient, part] : as_multiple(total)) {
    if (const auto term = summand(part)) return coefficient * *term;
  }
  return std::nullopt;
}

Expr unsum(const Expr& side) {
  if (const auto term = summand(side)) return *term;
  throw ProofGap("the rule 'sum' needs terms c*sum(u), c*norm(u)^2 or c*n, not " + to_text(side));
}

/// An entry of a vector, which is not negative if the coefficients that it was formed with are not.
struct EntrySize {
  Expr size;
  Condition coefficients{};
};

/// The entry of a vector whose norm is `total` or, if `total` may be a sum, is at most that.
std::optional<EntrySize> entry_size(const Expr& total, bool may_be_sum) {
  if (total == sqrt(Expr::variable("n"))) return EntrySize{1};
  if (total.op() == Op::norm) return EntrySize{abs(total[0])};
  if (total.op() == Op::add && may_be_sum) {
    auto left = entry_size(total[0], true);
    const auto right = entry_size(total[1], true);
    if (!left || !right) return std::nullopt;
    std::ranges::copy(right->coefficients, std::back_inserter(left->coefficients));
    return EntrySize{left->size + right->size, left->coefficients};
  }
  for (const auto& [coefficient, part] : as_multiple(total)) {
    if (auto entry = entry_size(part, may_be_sum)) {
      entry->coefficients.push_back(at_most(0, coefficient));
      return EntrySize{coefficient * entry->size, entry->coefficients};
    }
  }
  return std::nullopt;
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
  const auto entry = entry_size(goal.left, false);
  if (!entry || goal.relation != Relation::less_equal) throw ProofGap("the rule 'norm' shows norm(w) <= ...");
  const auto bound = entry_size(goal.right, true);
  if (!bound)
    throw ProofGap("the rule 'norm' needs terms c*norm(u) or c*sqrt(n), not " + to_text(goal.right));
  Condition premises = entry->coefficients;
  std::ranges::copy(bound->coefficients, std::back_inserter(premises));
  premises.push_back(at_most(entry->size, bound->size));
  return premises;
}

bool cover_all_values(const std::vector<Condition>& cases) {
  std::optional<Expr> quantity;
  // A missing end is infinite, and so the ranges without a lower end sort first.
  std::vector<std::array<std::optional<Rational>, 2>> ranges;
  for (const Condition& bounds : cases) {
    auto& ends = ranges.emplace_back();
    for (const auto& [left, relation, right, reversed] : bounds) {
      const bool is_upper = right.is_number();
      const Expr& bounded = is_upper ? left : right;
      std::optional<Rational>& end = ends.at(is_upper ? 1 : 0);
      if (relation != Relation::less_equal || is_upper == left.is_number() || end ||
          !(quantity.value_or(bounded) == bounded))
        return false;
      quantity = bounded;
      end = (is_upper ? right : left).value();
    }
  }
  std::ranges::sort(ranges, [](const auto& a, const auto& b) { return a[0] < b[0]; });
  std::optional<Rational> reached;
  for (const auto& [lower, upper] : ranges) {
    if (lower > reached) return false;
    if (!upper) return true;
    reached = std::max(reached, upper);
  }
  return false;
}

Condition bounds_on_extreme(const Expr& aggregate, const Condition& facts) {
  Condition bounds;
  for (const auto& [left, relation, right, reversed] : facts) {
    if (relation == Relation::equal) continue;
    if (aggregate.op() == Op::smallest && right == aggregate[0] && !left.is_vector())
      bounds.push_back({left, relation, aggregate, reversed});
    if (aggregate.op() == Op::largest && left == aggregate[0] && !right.is_vector())
      bounds.push_back({aggregate, relation, right, reversed});
  }
  return bounds;
}

Condition bounds_on_entry(const Expr& aggregate) {
  const Expr& entry = aggregate[0];
  if (aggregate.op() == Op::norm) return {at_most(-aggregate, entry), at_most(entry, aggregate)};
  if (aggregate.op() == Op::smallest) return {at_most(aggregate, entry)};
  if (aggregate.op() == Op::largest) return {at_most(entry, aggregate)};
  return {};
}

}  // namespace hlcp::detail
