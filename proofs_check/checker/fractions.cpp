#include "proofs_check/checker/fractions.hpp"

namespace hlcp::detail {
namespace {

using Fraction = Fractions::Fraction;

constexpr int max_exponent = 2000;

Fraction lowest_terms(const Polynomial& top, const Polynomial& bottom) {
  if (bottom.is_zero()) throw TooLarge();
  const Polynomial common = top.gcd(bottom) * bottom.leading_coefficient();
  return {top / common, bottom / common};
}

Fraction sum(const Fraction& a, const Fraction& b, const Rational& factor) {
  if (a.bottom == b.bottom) return lowest_terms(a.top + b.top * factor, a.bottom);
  return lowest_terms(a.top * b.bottom + b.top * a.bottom * factor, a.bottom * b.bottom);
}

void collect(const Expr& e, std::set<Expr>& seen, std::vector<Expr>& atoms) {
  if (!seen.insert(e).second) return;
  if (is_atom(e)) return atoms.push_back(e);
  if (e.op() == Op::guard) return collect(e[0], seen, atoms);
  for (const Expr& argument : e.arguments()) collect(argument, seen, atoms);
}

}  // namespace

bool is_atom(const Expr& e) {
  switch (e.op()) {
    case Op::number:
    case Op::add:
    case Op::subtract:
    case Op::multiply:
    case Op::divide:
    case Op::negate:
    case Op::guard:
      return false;
    case Op::power:
      return !e[1].is_integer() || abs(e[1].value()) > max_exponent;
    default:
      return true;
  }
}

std::vector<Expr> outer_atoms(const std::vector<Expr>& roots) {
  std::set<Expr> seen;
  std::vector<Expr> atoms;
  for (const Expr& root : roots) collect(root, seen, atoms);
  return atoms;
}

Fractions::Fractions(const std::vector<Expr>& atoms) : ring_(atoms.size()) {
  for (std::size_t i = 0; i < atoms.size(); ++i)
    done_.emplace(atoms[i], Fraction{Polynomial::variable(ring_, i), {ring_, Rational(1)}});
}

const Fraction& Fractions::operator()(const Expr& e) {
  const auto found = done_.find(e);
  return found != done_.end() ? found->second : done_.emplace(e, build(e)).first->second;
}

Fraction Fractions::build(const Expr& e) {
  if (is_atom(e)) throw std::logic_error("an atom has no variable of the ring");
  if (e.is_number()) return {{ring_, e.value()}, {ring_, Rational(1)}};
  const Fraction& a = (*this)(e[0]);
  if (e.op() == Op::guard) return a;
  if (e.op() == Op::negate) return {a.top * Rational(-1), a.bottom};
  if (e.op() == Op::power) {
    const unsigned long count = mpz_class(abs(e[1].value().get_num())).get_ui();
    return e[1].value() < 0 ? lowest_terms(a.bottom.power(count), a.top.power(count))
                            : Fraction{a.top.power(count), a.bottom.power(count)};
  }
  const Fraction& b = (*this)(e[1]);
  if (e.op() == Op::multiply) return lowest_terms(a.top * b.top, a.bottom * b.bottom);
  if (e.op() == Op::divide) return lowest_terms(a.top * b.bottom, a.bottom * b.top);
  return sum(a, b, e.op() == Op::add ? 1 : -1);
}

}  // namespace hlcp::detail
