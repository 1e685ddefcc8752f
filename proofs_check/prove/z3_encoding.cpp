#include "proofs_check/prove/z3_encoding.hpp"

#include "core/expr/evaluator.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_exponent = 200;
constexpr int max_root = 16;

z3::expr repeated_product(const z3::expr& base, unsigned long exponent) {
  z3::expr result = base.ctx().real_val(1);
  for (unsigned long i = 0; i < exponent; ++i) result = result * base;
  return result;
}

}  // namespace

bool is_algebraic(const Expr& part) {
  constexpr std::array others{Op::exp, Op::log, Op::ceil, Op::sin, Op::cos, Op::atan, Op::pi};
  if (part.op() != Op::power) return std::ranges::count(others, part.op()) == 0;
  return part[1].is_number() && abs(part[1].value().get_num()) <= max_exponent &&
         part[1].value().get_den() <= max_root;
}

bool is_algebraic(const Obligation& obligation) {
  return std::ranges::all_of(
      std::array{&obligation.hypotheses, &obligation.alternatives}, [](const Condition* condition) {
        return std::ranges::all_of(subexpressions(sides(*condition)),
                                   [](const Expr& part) { return is_algebraic(part); });
      });
}

z3::expr Z3Encoding::operator()(const Comparison& comparison) {
  return relate(encode(comparison.left), comparison.relation, encode(comparison.right));
}

z3::expr Z3Encoding::relate(const Fraction& a, Relation relation, const Fraction& b) {
  const auto [top, bottom] = add(b, negate(a));
  if (relation == Relation::equal) return top == 0;
  if (relation == Relation::less) return (top > 0 && bottom > 0) || (top < 0 && bottom < 0);
  return (top >= 0 && bottom > 0) || (top <= 0 && bottom < 0);
}

Z3Encoding::Fraction Z3Encoding::add(const Fraction& a, const Fraction& b) {
  if (z3::eq(a.bottom, b.bottom)) return {a.top + b.top, a.bottom};
  return {a.top * b.bottom + b.top * a.bottom, (a.bottom * b.bottom).simplify()};
}

const Z3Encoding::Fraction& Z3Encoding::encode(const Expr& e) {
  if (const auto found = done_.find(e); found != done_.end()) return found->second;
  const auto [top, bottom] = is_algebraic(e) ? build(e) : bounded_unknown(e);
  // Every divisor is known not to vanish, and a denominator is a product of them.
  const z3::expr simple = bottom.simplify();
  solver_.add(simple != 0);
  return done_.emplace(e, Fraction{top, simple}).first->second;
}

Z3Encoding::Fraction Z3Encoding::build(const Expr& e) {
  switch (e.op()) {
    case Op::number:
      return number(e.value());
    case Op::variable:
      return whole(context_.real_const(e.name().c_str()));
    case Op::guard:
      return encode(e[0]);
    case Op::negate:
      return negate(encode(e[0]));
    case Op::add:
      return add(encode(e[0]), encode(e[1]));
    case Op::subtract:
      return add(encode(e[0]), negate(encode(e[1])));
    case Op::multiply:
      return multiply(encode(e[0]), encode(e[1]));
    case Op::divide:
      return multiply(encode(e[0]), power(encode(e[1]), -1));
    case Op::power:
      return power(encode(e[0]), e[1].value());
    case Op::sqrt:
      return power(encode(e[0]), ratio(1, 2));
    case Op::abs:
      return choose(encode(e[0]), negate(encode(e[0])));
    case Op::max:
      return choose(encode(e[0]), encode(e[1]));
    case Op::min:
      return negate(choose(negate(encode(e[0])), negate(encode(e[1]))));
    default:
      throw std::logic_error("a vector reached the scalar prover");
  }
}

Z3Encoding::Fraction Z3Encoding::power(const Fraction& a, const Rational& exponent) {
  Fraction base = a;
  if (exponent.get_den() != 1) {
    base = fresh();
    solver_.add(base.top >= 0 && repeated_product(base.top, exponent.get_den().get_ui()) * a.bottom == a.top);
  }
  if (exponent < 0) std::swap(base.top, base.bottom);
  const unsigned long count = mpz_class(abs(exponent.get_num())).get_ui();
  return {repeated_product(base.top, count), repeated_product(base.bottom, count)};
}

Z3Encoding::Fraction Z3Encoding::choose(const Fraction& a, const Fraction& b) {
  Fraction z = fresh();
  const z3::expr b_is_larger = relate(a, Relation::less, b);
  solver_.add(z3::implies(b_is_larger, relate(z, Relation::equal, b)) &&
              z3::implies(!b_is_larger, relate(z, Relation::equal, a)));
  return z;
}

Z3Encoding::Fraction Z3Encoding::bounded_unknown(const Expr& e) {
  Fraction z = fresh();
  const Fraction& u = encode(e[0]);
  const Fraction zero = number(0);
  const Fraction one = number(1);
  const auto below = [](const Fraction& a, const Fraction& b) { return relate(a, Relation::less, b); };
  const auto same = [](const Fraction& a, const Fraction& b) { return relate(a, Relation::equal, b); };
  // The tangent at 0:  1 + l < exp(l) = x  and  x(1 - l) < 1, with equality there.
  const auto tangent = [&](const Fraction& l, const Fraction& x) {
    solver_.add(below(zero, x));
    for (const auto& [other_l, other_x] : exponentials_)
      solver_.add(below(l, other_l) == below(x, other_x) && below(other_l, l) == below(other_x, x));
    exponentials_.emplace_back(l, x);
    solver_.add((same(l, zero) && same(x, one)) ||
                (below(add(one, l), x) && below(multiply(x, add(one, negate(l))), one)));
  };
  if (e.op() == Op::exp) tangent(u, z);
  if (e.op() == Op::log) tangent(z, u);
  if (e.op() == Op::sin || e.op() == Op::cos) solver_.add(!below(one, z) && !below(z, negate(one)));
  if (e.op() == Op::atan) solver_.add(below(zero, u) == below(zero, z) && below(u, zero) == below(z, zero));
  if (e.op() == Op::ceil)
    solver_.add(!below(z, u) && below(z, add(u, one)) && (!below(zero, z) || !below(z, one)) &&
                (below(zero, u) || !below(zero, z)));
  if (e.op() == Op::power) {
    solver_.add(z3::implies(below(zero, u), below(zero, z)));
    // A power with an exponent >= 0 leaves a base >= 0 on its side of 1, or takes it to 1.
    solver_.add(z3::implies(
        !below(u, zero) && !below(encode(e[1]), zero),
        !below(z, zero) && (below(one, u) || !below(one, z)) && (below(u, one) || !below(z, one))));
  }
  if (!variables_of({e}).empty()) return z;
  if (const Interval range = enclosure(evaluate<WideInterval>(e)); std::isfinite(magnitude(range))) {
    solver_.add(!below(z, number(range.lower())) && !below(number(range.upper()), z));
  }
  return z;
}

}  // namespace hlcp::detail
