#include "proofs_check/prove/support/lowest_terms.hpp"

#include "proofs_check/checker/context.hpp"
#include "proofs_check/checker/fractions.hpp"

namespace hlcp::detail {
namespace {

Expr as_formula(const Polynomial& polynomial, const std::vector<Expr>& atoms) {
  Expr total = 0;
  const std::vector<Polynomial::Term> terms = polynomial.terms();
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    Expr monomial = 1;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const auto degree = static_cast<int>(term->exponents[i]);
      if (degree > 0) monomial = scaled(monomial, degree == 1 ? atoms[i] : pow(atoms[i], degree));
    }
    total = plus_scaled(total, Expr(term->coefficient), monomial);
  }
  return total;
}

}  // namespace

Expr scaled(const Expr& factor, const Expr& e) {
  if (factor == 0 || e == 0) return 0;
  if (factor == 1) return e;
  return e == 1 ? factor : factor * e;
}

Expr plus_scaled(const Expr& total, const Expr& factor, const Expr& e) {
  if (factor == 0 || e == 0) return total;
  if (total == 0) return factor == -1 ? -e : scaled(factor, e);
  return factor.is_number() && factor.value() < 0 ? total - scaled(-factor, e) : total + scaled(factor, e);
}

Expr in_lowest_terms(const Expr& e) try {
  const std::vector<Expr> atoms = outer_atoms({e});
  Fractions fractions(atoms);
  const auto& [top, bottom] = fractions(e);
  const Expr divisor = as_formula(bottom, atoms);
  return divisor == 1 ? as_formula(top, atoms) : as_formula(top, atoms) / divisor;
} catch (const TooLarge&) {
  return e;
}

Expr without_poles(const Expr& term, const Obligation& obligation) try {
  constexpr int highest_order = 4;
  const Context context(obligation);
  const std::vector<Expr> atoms = outer_atoms({term});
  Fractions fractions(atoms);
  Expr multiple = term;
  for (const Expr& part : subexpressions({term})) {
    const auto is_outer = [&](const Expr& atom) { return std::ranges::count(atoms, atom) != 0; };
    if (part.op() != Op::divide || !std::ranges::all_of(outer_atoms({part[1]}), is_outer)) continue;
    const Expr factor = context.signs_of(part[1]) == sign::positive ? part[1] : sqr(part[1]);
    for (int order = 0; order < highest_order; ++order) {
      if (fractions(multiple).bottom.gcd(fractions(part[1]).top) == Polynomial(fractions.ring(), Rational(1)))
        break;
      multiple = multiple * factor;
    }
  }
  return multiple;
} catch (const TooLarge&) {
  return term;
}

}  // namespace hlcp::detail
