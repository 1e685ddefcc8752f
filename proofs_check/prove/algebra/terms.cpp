#include "proofs_check/prove/algebra/terms.hpp"

#include <span>

#include "core/arith/rational.hpp"

namespace hlcp::detail {
namespace {

/// Factoring a larger polynomial can take longer than any time limit.
constexpr std::size_t max_factored_terms = 2000;
constexpr unsigned long max_factored_degree = 250;
constexpr std::size_t max_factored_bits = 8000;

/// Balanced, so that its depth stays small.
Expr sum_of(std::span<const Expr> terms) {
  if (terms.size() <= 1) return terms.empty() ? 0 : terms.front();
  return sum_of(terms.first(terms.size() / 2)) + sum_of(terms.subspan(terms.size() / 2));
}

Expr times_power(const Expr& product, const Expr& base, long exponent) {
  if (exponent == 0) return product;
  const Expr factor = exponent == 1 ? base : pow(base, Expr(Rational(exponent)));
  return product == 1 ? factor : product * factor;
}

}  // namespace

Product Product::to_the(long exponent) const {
  Product result{power(coefficient, exponent), powers};
  for (auto& factor : result.powers) factor.second *= exponent;
  return result;
}

Product operator*(Product a, const Product& b) {
  a.coefficient *= b.coefficient;
  for (const auto& [term, exponent] : b.powers) {
    const auto same = std::ranges::find(a.powers, term, &std::pair<TermId, long>::first);
    (same != a.powers.end() ? *same : a.powers.emplace_back(term, 0)).second += exponent;
  }
  return a;
}

Terms::Terms(std::vector<Expr> atoms) : atoms_(std::move(atoms)), fractions_(atoms_) { of(Expr(0)); }

TermId Terms::of(const Expr& formula) {
  const auto [entry, is_new] = by_formula_.try_emplace(formula, entries_.size());
  if (is_new) entries_.push_back({.formula = formula});
  return entry->second;
}

Product Terms::of(const Polynomial& polynomial) {
  const Rational leading = polynomial.leading_coefficient();
  Entry entry{.degrees = polynomial.degrees()};
  for (std::size_t x = 0; x < entry.degrees.size(); ++x) {
    if (entry.degrees[x] > 0) entry.variables.push_back(x);
  }
  if (entry.variables.empty()) return {leading};
  const Polynomial& monic = entry.polynomial.emplace(polynomial * Rational(1 / leading));
  const auto [known, is_new] = by_polynomial_.try_emplace(monic, entries_.size());
  if (is_new) {
    if (const std::size_t x = entry.variables.front(); entry.variables.size() == 1 && entry.degrees[x] == 1) {
      entry.shift = {x, -monic.coefficient(x, 0).leading_coefficient()};
      entry.factors = alone(known->second);
    }
    entries_.push_back(std::move(entry));
  }
  return {leading, {{known->second, 1}}};
}

Product Terms::factored(const Polynomial& polynomial) {
  const Product whole = of(polynomial);
  return whole.powers.empty() ? whole : Product{whole.coefficient} * factors(whole.powers.front().first);
}

Product Terms::multiplied_out(const Product& product) {
  Product whole = of(polynomial(product));
  if (!whole.powers.empty()) entries_[whole.powers.front().first].factors = Product{1, product.powers};
  return whole;
}

TermId Terms::shift(std::size_t variable, const Rational& value) {
  return of(Polynomial::variable(ring(), variable) - Polynomial(ring(), value)).powers.front().first;
}

Polynomial Terms::polynomial(const Product& product) const {
  Polynomial result(ring(), product.coefficient);
  for (const auto& [term, exponent] : product.powers)
    result = result * polynomial(term).power(static_cast<unsigned long>(exponent));
  return result;
}

const Product& Terms::factors(TermId term) {
  Entry& entry = entries_[term];
  if (entry.factors) return *entry.factors;
  if (entry.polynomial->size() > max_factored_terms || entry.polynomial->bits() > max_factored_bits ||
      std::ranges::max(entry.degrees) > max_factored_degree) {
    throw TooLarge();
  }
  Product product;
  for (const auto& [factor, exponent] : entry.polynomial->factors()) {
    const TermId part = of(factor).powers.front().first;
    entries_[part].factors = alone(part);
    product.powers.emplace_back(part, exponent);
  }
  return entry.factors.emplace(std::move(product));
}

Expr Terms::formula(TermId term) {
  Entry& entry = entries_[term];
  if (entry.formula) return *entry.formula;
  std::vector<Expr> monomials;
  for (const auto& [coefficient, exponents] : entry.polynomial->terms()) {
    Expr& monomial = monomials.emplace_back(coefficient);
    for (const std::size_t x : entry.variables)
      monomial = times_power(monomial, atoms_[x], static_cast<long>(exponents[x]));
  }
  return entry.formula.emplace(sum_of(monomials));
}

Expr Terms::formula(const Combination& combination) {
  std::vector<Expr> products;
  for (const auto& [coefficient, powers] : combination) {
    Expr& product = products.emplace_back(coefficient);
    for (const auto& [term, exponent] : powers) product = times_power(product, formula(term), exponent);
  }
  return sum_of(products);
}

}  // namespace hlcp::detail
