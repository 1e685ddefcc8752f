#include "core/expr/expression.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <tuple>

#include "core/arith/rational.hpp"

namespace hlcp::detail {

struct Expr::Node {
  Op op = Op::number;
  std::vector<Expr> arguments{};
  Rational value{};
  std::string name{};
  bool is_vector = false;
  std::size_t depth = 1;
  double size = 1;

  friend bool operator<(const Node& a, const Node& b) {
    if (a.value != b.value) return a.value < b.value;
    return std::tie(a.op, a.arguments, a.name, a.is_vector) <
           std::tie(b.op, b.arguments, b.name, b.is_vector);
  }
};

namespace {

constexpr std::size_t max_folded_bits = 1U << 16U;

std::optional<Rational> fold(Op op, const std::vector<Expr>& arguments) {
  if (!std::ranges::all_of(
          arguments, [](const Expr& e) { return e.is_number() && bit_size(e.value()) < max_folded_bits; })) {
    return std::nullopt;
  }
  const Rational& a = arguments.front().value();
  const Rational& b = arguments.back().value();
  switch (op) {
    case Op::add:
      return Rational(a + b);
    case Op::subtract:
      return Rational(a - b);
    case Op::multiply:
      return Rational(a * b);
    case Op::negate:
      return Rational(-a);
    case Op::divide:
      if (b == 0) return std::nullopt;
      return Rational(a / b);
    case Op::power:
      if (b.get_den() != 1 || abs(b) * bit_size(a) > max_folded_bits || (a == 0 && b < 0))
        return std::nullopt;
      return power(a, b.get_num().get_si());
    default:
      return std::nullopt;
  }
}

bool reduces(Op op) { return op == Op::smallest || op == Op::largest || op == Op::sum || op == Op::norm; }

void collect(const Expr& expression, std::set<Expr>& seen, std::vector<Expr>& order) {
  if (!seen.insert(expression).second) return;
  for (const Expr& argument : expression.arguments()) collect(argument, seen, order);
  order.push_back(expression);
}

Expr rewrite(const Expr& expression, Substitution& done) {
  if (const auto found = done.find(expression); found != done.end()) return found->second;
  if (expression.arguments().empty()) return expression;
  std::vector<Expr> arguments;
  for (const Expr& argument : expression.arguments()) arguments.push_back(rewrite(argument, done));
  return done.emplace(expression, Expr::apply(expression.op(), std::move(arguments))).first->second;
}

}  // namespace

// Nodes live as long as the process. They come from formulas, never from a problem's data.
Expr::Expr(Node node) {
  static std::mutex mutex;
  static std::set<Node> nodes;
  const std::scoped_lock lock(mutex);
  node_ = &*nodes.insert(std::move(node)).first;
}

Expr::Expr(const Rational& value) : Expr(Node{.value = value}) {}

Expr Expr::variable(const std::string& name, bool is_vector) {
  return Expr(Node{.op = Op::variable, .name = name, .is_vector = is_vector});
}

Expr Expr::apply(Op op, std::vector<Expr> arguments) {
  if (const auto folded = fold(op, arguments)) return Expr(*folded);
  Node node{.op = op, .arguments = std::move(arguments)};
  for (const Expr& argument : node.arguments) {
    node.is_vector = node.is_vector || (argument.is_vector() && !reduces(op));
    node.depth = std::max(node.depth, argument.depth() + 1);
    node.size += argument.size();
  }
  return Expr(std::move(node));
}

Op Expr::op() const { return node_->op; }
const std::vector<Expr>& Expr::arguments() const { return node_->arguments; }
const Rational& Expr::value() const { return node_->value; }
const std::string& Expr::name() const { return node_->name; }
bool Expr::is_vector() const { return node_->is_vector; }
std::size_t Expr::depth() const { return node_->depth; }
double Expr::size() const { return node_->size; }

std::vector<Expr> subexpressions(const std::vector<Expr>& roots) {
  std::set<Expr> seen;
  std::vector<Expr> order;
  for (const Expr& root : roots) collect(root, seen, order);
  return order;
}

std::vector<Expr> sides(const Condition& condition) {
  std::vector<Expr> result;
  for (const Comparison& comparison : condition)
    result.insert(result.end(), {comparison.left, comparison.right});
  return result;
}

std::set<std::string> variables_of(const std::vector<Expr>& roots) {
  std::set<std::string> names;
  for (const Expr& part : subexpressions(roots)) {
    if (part.op() == Op::variable) names.insert(part.name());
  }
  return names;
}

Expr substitute(const Expr& expression, Substitution replacements) {
  return rewrite(expression, replacements);
}

Condition substitute(Condition condition, const Substitution& replacements) {
  for (Comparison& comparison : condition) {
    comparison.left = substitute(comparison.left, replacements);
    comparison.right = substitute(comparison.right, replacements);
  }
  return condition;
}

}  // namespace hlcp::detail
