#include "core/expr/print.hpp"

#include <fmt/core.h>

#include "core/arith/rational.hpp"

namespace hlcp::detail {
namespace {

enum Level { sums, products, signs, powers, atoms };

Level level(const Expr& e) {
  switch (e.op()) {
    case Op::add:
    case Op::subtract:
      return sums;
    case Op::multiply:
    case Op::divide:
      return products;
    case Op::negate:
      return signs;
    case Op::power:
      return powers;
    case Op::guard:
      return level(e[0]);
    case Op::number:
      return e.is_integer() && e.value() >= 0 ? atoms : products;
    default:
      return atoms;
  }
}

std::string operand(const Expr& e, Level least) {
  return level(e) < least ? "(" + to_text(e) + ")" : to_text(e);
}

}  // namespace

std::string_view function_name(Op op) {
  switch (op) {
    case Op::sqrt:
      return "sqrt";
    case Op::exp:
      return "exp";
    case Op::log:
      return "log";
    case Op::abs:
      return "abs";
    case Op::ceil:
      return "ceil";
    case Op::sin:
      return "sin";
    case Op::cos:
      return "cos";
    case Op::atan:
      return "atan";
    case Op::min:
    case Op::smallest:
      return "min";
    case Op::max:
    case Op::largest:
      return "max";
    case Op::sum:
      return "sum";
    case Op::norm:
      return "norm";
    default:
      return "";
  }
}

std::string to_text(const Expr& e) {
  switch (e.op()) {
    case Op::number:
      return e.value().get_str();
    case Op::variable:
      return e.name();
    case Op::add:
      return operand(e[0], sums) + " + " + operand(e[1], products);
    case Op::subtract:
      return operand(e[0], sums) + " - " + operand(e[1], products);
    case Op::multiply:
      return operand(e[0], products) + "*" + operand(e[1], powers);
    case Op::divide:
      return operand(e[0], products) + "/" + operand(e[1], powers);
    case Op::power:
      return operand(e[0], atoms) + "^" + operand(e[1], atoms);
    case Op::negate:
      return "-" + operand(e[0], powers);
    case Op::guard:
      return to_text(e[0]);
    case Op::pi:
      return e[0] == 1 ? "pi" : "(pi*" + operand(e[0], powers) + ")";
    case Op::min:
    case Op::max:
      return fmt::format("{}({}, {})", function_name(e.op()), to_text(e[0]), to_text(e[1]));
    default:
      return fmt::format("{}({})", function_name(e.op()), to_text(e[0]));
  }
}

std::string to_text(const Condition& condition) {
  std::string text;
  for (const auto& [left, relation, right, reversed] : condition) {
    const char sign = reversed ? '>' : '<';
    text += fmt::format("{}{} {}{} {}", text.empty() ? "" : " and ", to_text(reversed ? right : left),
                        relation == Relation::equal ? '=' : sign, relation == Relation::less ? "" : "=",
                        to_text(reversed ? left : right));
  }
  return text;
}

}  // namespace hlcp::detail
