#include "proofs_check/coq/assertion.hpp"

#include <algorithm>
#include <tuple>

namespace hlcp::detail::coq {

bool operator<(const Assertion& a, const Assertion& b) {
  return std::tie(a.left, a.right, a.relation, a.denied) < std::tie(b.left, b.right, b.relation, b.denied);
}

bool contains(const Assertions& all, const Assertion& wanted) {
  return std::ranges::any_of(all, [&](const Assertion& own) { return !(own < wanted) && !(wanted < own); });
}

void extend(Assertions& all, const Assertions& more) {
  for (const Assertion& assertion : more) {
    if (!contains(all, assertion)) all.push_back(assertion);
  }
}

Assertions as_assertions(const Condition& condition) {
  Assertions all;
  all.reserve(condition.size());
  for (const Comparison& part : condition) all.push_back({part});
  return all;
}

Assertion substituted(Assertion assertion, const Substitution& replacements) {
  for (Expr* side : {&assertion.left, &assertion.right}) *side = substitute(*side, replacements);
  return assertion;
}

Assertion need_of(const Requirement& requirement) {
  const Comparison& first = requirement.alternatives.front();
  const Expr& part = requirement.part;
  const bool is_dispensable = !requirement.necessary;
  if (requirement.alternatives.size() == 1) return {first, false, true, is_dispensable};
  if (part.op() != Op::power || part[1].is_integer())
    return {equals(first.right, 0), true, true, is_dispensable};
  return {part[1].is_number() ? first : below(0, Expr::apply(Op::max, part.arguments())), false, true,
          is_dispensable};
}

bool is_trivial(const Assertion& assertion) {
  if (!assertion.left.is_number() || !assertion.right.is_number()) return false;
  const int room = cmp(assertion.right.value(), assertion.left.value());
  if (assertion.relation == Relation::equal) return (room == 0) != assertion.denied;
  return assertion.relation == Relation::less ? room > 0 : room >= 0;
}

Assertions needs_of(const std::vector<Expr>& formulas) {
  Assertions all;
  for (const Requirement& requirement : requirements(formulas)) {
    if (const Assertion need = need_of(requirement); !is_trivial(need)) extend(all, {need});
  }
  return all;
}

Assertions with_needs(const Condition& condition) {
  Assertions all;
  for (const Comparison& part : condition) {
    extend(all, needs_of({part.left, part.right}));
    extend(all, {{part}});
  }
  return all;
}

Condition positive_bases(const Expr& function, const Expr& variable) {
  Condition all;
  for (const Expr& part : subexpressions({function})) {
    if (part.op() == Op::power && !part[1].is_integer() && variables_of({part[0]}).contains(variable.name()))
      all.push_back(below(0, part[0]));
  }
  return all;
}

Comparison as_comparison(const Assertion& assertion) {
  if (!assertion.denied) return assertion;
  const Expr difference = assertion.right == 0 ? assertion.left : assertion.right - assertion.left;
  return below(0, Expr::apply(Op::guard, {1, 1 / difference}));
}

bool says_only_defined(const Comparison& comparison) {
  return comparison.left == 0 && comparison.relation == Relation::less &&
         comparison.right.op() == Op::guard && comparison.right[0] == 1;
}

}  // namespace hlcp::detail::coq
