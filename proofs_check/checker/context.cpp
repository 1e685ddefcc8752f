#include "proofs_check/checker/context.hpp"

#include "proofs_check/checker/laws.hpp"

namespace hlcp::detail {
namespace {

/// Terms that are defined, each with its signs.
using SignTable = std::map<Expr, Signs>;

/// From the signs of the arguments. Nothing unless they show that the part is defined.
std::optional<Signs> signs_by_shape(const Expr& part, const SignTable& table) {
  if (part.is_number()) return Signs::of(part.value());
  if (part.is_vector()) return std::nullopt;
  if (part.op() == Op::variable) return sign::any;
  if (!std::ranges::all_of(part.arguments(), [&](const Expr& argument) { return table.contains(argument); }))
    return std::nullopt;
  if (const auto domain = domain_of_part(part); domain && !table.at(domain->term).within(domain->signs))
    return std::nullopt;
  const Signs a = table.at(part.arguments().front());
  const Signs b = table.at(part.arguments().back());
  switch (part.op()) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a + -b;
    case Op::multiply:
    case Op::divide:
      return a * b;
    case Op::negate:
      return -a;
    case Op::guard:
      return a;
    case Op::power:
      return part[1].is_integer() && part[1].value().get_num().fits_slong_p()
                 ? a.power(part[1].value().get_num().get_si())
                 : sign::any;
    default:
      return sign::any;
  }
}

std::vector<Expr> parts_of(const Obligation& obligation) {
  Condition all = obligation.hypotheses;
  all.insert(all.end(), obligation.alternatives.begin(), obligation.alternatives.end());
  return subexpressions(sides(all));
}

}  // namespace

std::vector<Fact> facts_at_failure(const Obligation& obligation) {
  std::vector<Fact> facts;
  for (const Expr& part : parts_of(obligation)) {
    if (const auto domain = domain_of_part(part))
      facts.push_back(part.op() == Op::power && !part[1].is_number() ? Fact{part, sign::any} : *domain);
  }
  for (const Comparison& hypothesis : obligation.hypotheses) facts.push_back(as_fact(hypothesis));
  for (const Comparison& alternative : obligation.alternatives) {
    const Fact fact = as_fact(alternative);
    facts.push_back({fact.term, ~fact.signs});
  }
  return facts;
}

Context::Context(const Obligation& obligation)
    : variables_(obligation.variables), box_(bounding_box(obligation)) {
  for (const auto& [term, signs] : facts_at_failure(obligation)) {
    Signs& known = facts_.try_emplace(term, signs).first->second;
    known = known & signs;
  }
}

std::optional<Signs> Context::signs_of(const Expr& term) const {
  SignTable table;
  for (const Expr& part : subexpressions({term})) {
    std::optional<Signs> signs = signs_by_shape(part, table);
    if (const auto fact = facts_.find(part); fact != facts_.end())
      signs = signs.value_or(sign::any) & fact->second;
    if (signs) table.emplace(part, *signs);
  }
  return table.contains(term) ? std::optional(table.at(term)) : std::nullopt;
}

void Context::learn(const Fact& fact) {
  const Expr& term = fact.term;
  Signs& known = facts_.try_emplace(term, fact.signs).first->second;
  known = known & fact.signs;
  if (term.op() != Op::subtract || term[0].op() != Op::variable || !term[1].is_number()) return;
  for (std::size_t i = 0; i < box_.size(); ++i) {
    if (variables_[i] != term[0].name()) continue;
    if (!fact.signs.allows(-1)) box_[i].narrow(0, term[1].value(), !fact.signs.allows(0));
    if (!fact.signs.allows(1)) box_[i].narrow(1, term[1].value(), !fact.signs.allows(0));
  }
}

}  // namespace hlcp::detail
