#include "core/expr/derivative.hpp"

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// The product of a factor of the chain rule and an inner derivative. Only an inner derivative that is
/// the number 0 drops the factor, and then the factor's argument is locally constant.
Expr chain(const Expr& factor, const Expr& inner) {
  if (inner == 0) return 0;
  return inner == 1 ? factor : factor * inner;
}

Expr plus(const Expr& a, const Expr& b) {
  if (a == 0) return b;
  return b == 0 ? a : a + b;
}

Expr minus(const Expr& a, const Expr& b) {
  if (b == 0) return a;
  return a == 0 ? -b : a - b;
}

Expr power_rule(const Expr& e, const Expr& da, const Expr& db) {
  const Expr& a = e[0];
  const Expr& b = e[1];
  if (b.is_integer()) return b == 0 ? chain(0, da) : chain(b * (b == 2 ? a : pow(a, b - 1)), da);
  return plus(chain(b * pow(a, b - 1), da), chain(e * Expr::apply(Op::log, {a}), db));
}

Expr apply_rule(const Expr& e, const Expr& da, const Expr& db) {
  const Expr& a = e.arguments().front();
  const Expr& b = e.arguments().back();
  switch (e.op()) {
    case Op::add:
      return plus(da, db);
    case Op::subtract:
      return minus(da, db);
    case Op::negate:
      return -da;
    case Op::multiply:
      return plus(chain(b, da), chain(a, db));
    case Op::divide:
      return minus(da, chain(e, db)) / b;
    case Op::power:
      return power_rule(e, da, db);
    case Op::sqrt:
      return da / (2 * e);
    case Op::exp:
      return chain(e, da);
    case Op::log:
      return da / a;
    case Op::sin:
      return chain(Expr::apply(Op::cos, {a}), da);
    case Op::cos:
      return chain(-Expr::apply(Op::sin, {a}), da);
    case Op::atan:
      return da / (1 + sqr(a));
    case Op::pi:
      return chain(pi(), da);
    case Op::abs:
      return chain(a / e, da);
    case Op::min:
      return (da + db - (a - b) / abs(a - b) * (da - db)) / 2;
    case Op::max:
      return (da + db + (a - b) / abs(a - b) * (da - db)) / 2;
    case Op::guard:
      return da;
    case Op::ceil:
      throw InputError("ceil has no derivative");
    default:
      throw InputError("a derivative cannot be taken through a vector");
  }
}

}  // namespace

Expr derivative(const Expr& expression, const Expr& variable) {
  Substitution dependent{{variable, 1}};
  const auto of = [&](const Expr& e) { return dependent.contains(e) ? dependent.at(e) : Expr(0); };
  for (const Expr& part : subexpressions({expression})) {
    if (part.arguments().empty()) continue;
    const Expr& a = part.arguments().front();
    const Expr& b = part.arguments().back();
    if (dependent.contains(a) || dependent.contains(b))
      dependent.emplace(part, apply_rule(part, of(a), of(b)));
  }
  return of(expression);
}

}  // namespace hlcp::detail
