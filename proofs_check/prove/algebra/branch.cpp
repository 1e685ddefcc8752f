#include "proofs_check/prove/algebra/branch.hpp"

namespace hlcp::detail {
namespace {

std::vector<TermId> terms_in(const Combination& combination) {
  std::set<TermId> all;
  for (const Product& product : combination) {
    for (const auto& [term, exponent] : product.powers) all.insert(term);
  }
  return {all.begin(), all.end()};
}

}  // namespace

Branch::Branch(Workspace& workspace)
    : workspace_(&workspace), signs_{sign::zero}, bounds_(workspace.terms.ring().variables()) {}

Signs Branch::signs(const Product& product) const {
  Signs all = Signs::of(product.coefficient);
  for (const auto& [term, exponent] : product.powers) all = all * signs(term).power(exponent);
  return all;
}

Signs Branch::signs(const Combination& combination) const {
  Signs all = sign::zero;
  for (const Product& product : combination) all = all + signs(product);
  return all;
}

void Branch::assume(TermId term, Signs signs) {
  if (conflict_ || this->signs(term).within(signs)) return;
  if (term >= signs_.size()) signs_.resize(term + 1, sign::any);
  signs_[term] = signs_[term] & signs;
  changed_ = true;
  if (signs_[term].empty()) {
    conflict_ = term;
  } else if (!terms().is_polynomial(term)) {
    take_formula(term);
  } else if (terms().as_shift(term) && signs_[term] != sign::nonzero) {
    take_bound(term);
  } else {
    (terms().irreducible(term) ? facts_ : products_).insert(term);
  }
}

void Branch::learn(Move move, Signs signs) {
  const TermId term = move.term;
  if (conflict_ || this->signs(term).within(signs)) return;
  moves_.push_back(std::move(move));
  assume(term, signs);
}

void Branch::derive(const Product& target, Combination form) {
  TermId term = Terms::zero;
  if (target.powers.empty()) {
    form.push_back({-target.coefficient});
  } else {
    term = target.powers.front().first;
    if (target.coefficient != 1) {
      for (Product& product : form) product.coefficient /= target.coefficient;
    }
  }
  const Signs found = signs(form);
  if (signs(term).within(found)) return;
  learn({term, terms_in(form),
         [&table = terms(), term, form](Proof& proof) {
           proof.emplace_back(Identity{table.formula(term), table.formula(form)});
         }},
        found);
}

// For a formula f = top/bottom, top bottom = f bottom².
void Branch::take_formula(TermId term) {
  const auto& [top, bottom] = terms().fraction(term);
  const Product below = terms().factored(bottom);
  derive(terms().multiplied_out(terms().factored(top) * below), {alone(term) * below.to_the(2)});
}

void Branch::take_bound(TermId term) {
  const auto& [variable, value] = *terms().as_shift(term);
  Bounds& ends = bounds_[variable];
  const auto value_of = [&](const Bound& bound) { return terms().as_shift(bound.term)->value; };
  std::vector<TermId> involved{term};
  for (std::size_t end = 0; end < 2; ++end) {
    std::optional<Bound>& bound = ends.at(end);
    if (bound) involved.push_back(bound->term);
    if (signs(term).allows(end == 0 ? -1 : 1)) continue;
    if (!bound || (end == 0 ? value >= value_of(*bound) : value <= value_of(*bound)))
      bound = Bound{term, signs(term)};
  }
  for (const TermId other : involved) {
    if (!is_bound(other)) facts_.erase(other);
  }
  if (is_bound(term)) facts_.insert(term);
  if (const auto [low, high] = ends; low && high && value_of(*low) > value_of(*high))
    derive(alone(low->term), {alone(high->term), {value_of(*high) - value_of(*low)}});
}

bool Branch::is_bound(TermId term) const {
  const auto& shift = terms().as_shift(term);
  return shift && std::ranges::any_of(bounds_[shift->variable],
                                      [&](const auto& bound) { return bound && bound->term == term; });
}

bool Branch::use_bounds(TermId term) {
  if (conflict_ || is_bound(term)) return false;
  std::vector<Bounds> own;
  for (const std::size_t x : terms().variables(term)) own.push_back(bounds_[x]);
  const auto [entry, is_new] = workspace_->forms.try_emplace({term, own});
  if (is_new) entry->second = one_signed_form(terms(), term, own);
  if (!entry->second) return false;
  const bool implied = signs(*entry->second).within(signs(term));
  if (!signs(term).within(signs(*entry->second))) derive(alone(term), *entry->second);
  if (implied && !is_bound(term)) facts_.erase(term);
  return implied;
}

Product Branch::factored(const Polynomial& polynomial) {
  Product product = terms().factored(polynomial);
  for (const auto& [factor, exponent] : product.powers) use_bounds(factor);
  return product;
}

void Branch::use_factors(TermId product) {
  const Product& factors = terms().factors(product);
  for (const auto& [factor, exponent] : factors.powers) use_bounds(factor);
  for (const auto& [factor, exponent] : factors.powers) {
    Signs others = sign::positive;
    for (const auto& [other, power] : factors.powers) {
      if (other != factor) others = others * signs(other).power(power);
    }
    Signs allowed;
    for (const Signs one : {sign::negative, sign::zero, sign::positive}) {
      if (!(one.power(exponent) * others & signs(product)).empty()) allowed = allowed | one;
    }
    if (signs(factor).within(allowed)) continue;
    learn({factor, terms_in({factors * alone(product)}),
           [&table = terms(), term = factor, product, allowed](Proof& proof) {
             const Expr whole = table.formula(product);
             append(proof, {Cases{table.formula(term), ~allowed},
                            Identity{whole, table.formula({table.factors(product)})}, Contradiction{whole}});
           }},
          allowed);
  }
  if (signs(factors).within(signs(product))) products_.erase(product);
}

void Branch::retire(TermId term) {
  facts_.erase(term);
  products_.erase(term);
}

void Branch::propagate() {
  while (std::exchange(changed_, false) && !conflict_) {
    for (const TermId product : std::set(products_)) use_factors(product);
    for (const TermId fact : std::set(facts_)) use_bounds(fact);
  }
}

std::optional<Split> Branch::split_to_settle(const Product& product) const {
  if (signs(product) == sign::zero) return std::nullopt;
  std::optional<Split> simplest;
  for (const auto& [term, exponent] : product.powers) {
    const Signs possible = signs(term).power(exponent);
    if (possible == sign::positive || possible == sign::negative) continue;
    if (simplest && terms().polynomial(simplest->term).size() <= terms().polynomial(term).size()) continue;
    simplest = {term,
                exponent % 2 == 0 ? sign::nonzero : (possible.allows(1) ? sign::positive : sign::negative)};
  }
  return simplest;
}

}  // namespace hlcp::detail
