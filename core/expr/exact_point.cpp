#include "core/expr/exact_point.hpp"

#include "core/expr/evaluator.hpp"

namespace hlcp::detail {
namespace {

Expr simplified(const Expr& e) {
  if (e.arguments().empty()) return e;
  const Expr& a = e.arguments().front();
  const Expr& b = e.arguments().back();
  const Op op = e.op();
  if ((op == Op::subtract && a == b) || (op == Op::multiply && (a == 0 || b == 0))) return 0;
  if (op == Op::divide && (a == 0 || a == b)) return a == 0 ? 0 : 1;
  if (op == Op::guard) return a;
  if (!a.is_number() || !b.is_number()) return e;
  const auto value = evaluate<Exact>(e);
  return value.rational() ? Expr(*value.rational()) : e;
}

}  // namespace

Expr value_at(const Expr& expression, const Substitution& point) {
  Substitution values = point;
  for (const Expr& part : subexpressions({expression})) {
    std::vector<Expr> arguments = part.arguments();
    for (Expr& argument : arguments) argument = values.at(argument);
    values.emplace(part, arguments.empty() ? part : simplified(Expr::apply(part.op(), arguments)));
  }
  return values.at(expression);
}

}  // namespace hlcp::detail
