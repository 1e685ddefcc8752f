#include "proofs_check/checker/separable.hpp"

#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/checker/lifting_rules.hpp"

namespace hlcp::detail {
namespace {

bool is_positive_constant(const Expr& e) {
  return variables_of({e}).empty() && less(Exact(0.0), evaluate<Exact>(e)) == Truth::yes;
}

bool has_aggregate(const Expr& e) { return std::ranges::any_of(subexpressions({e}), is_aggregate); }

/// `e <= level` as a sum. Each function that is taken off rises strictly on the numbers from 0.
std::optional<Separable> peeled(const Expr& e, const Expr& level) {
  if (e.op() == Op::norm) return Separable{sqr(e[0]), e[0], sqr(level), sqr(e)};
  if (e.op() == Op::sqrt) return peeled(e[0], sqr(level));
  if (e.op() == Op::power && is_positive_constant(e[1])) return peeled(e[0], pow(level, 1 / e[1]));
  if (e.op() == Op::divide && is_positive_constant(e[1])) return peeled(e[0], level * e[1]);
  if (e.op() == Op::multiply && is_positive_constant(e[0])) return peeled(e[1], level / e[0]);
  if (e.op() == Op::multiply && is_positive_constant(e[1])) return peeled(e[0], level / e[1]);
  try {
    return Separable{premises_of(Rule::sum, at_most(e, 0)).front().left, std::nullopt, level, e};
  } catch (const ProofGap&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<Separable> separable_form(const Algorithm& algorithm) {
  auto form = peeled(algorithm.with_constants(algorithm.proximity), symbol::tau());
  if (!form || has_aggregate(form->term)) return std::nullopt;
  const auto in_t = [&](const Expr& e) { return algorithm.with_constants(algorithm.in_t(e)); };
  if (form->root) form->root = in_t(*form->root);
  form->term = form->root ? sqr(*form->root) : in_t(form->term);
  return form;
}

std::optional<Condition> domain_in_t(const Algorithm& algorithm) {
  Condition domain;
  for (const Comparison& part : algorithm.domain) {
    Comparison each = componentwise(part);
    if (each.relation == Relation::equal || has_aggregate(each.left) || has_aggregate(each.right))
      return std::nullopt;
    for (Expr* side : {&each.left, &each.right}) *side = algorithm.with_constants(algorithm.in_t(*side));
    domain.push_back(each);
  }
  return domain;
}

}  // namespace hlcp::detail
