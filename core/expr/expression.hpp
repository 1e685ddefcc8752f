#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "hlcp/rational.hpp"

namespace hlcp::detail {

enum class Op {
  number,
  variable,
  add,
  subtract,
  multiply,
  divide,
  power,
  negate,
  sqrt,
  exp,
  log,
  abs,
  ceil,
  sin,
  cos,
  atan,
  /// The argument times pi.
  pi,
  min,
  max,
  /// The first argument, but defined only where the second is too. It keeps a derivative's domain honest.
  guard,
  smallest,
  largest,
  sum,
  norm,  // of a vector
};

/// An immutable expression. Equal expressions share one node, so `==` is structural and takes no time.
class Expr {
 public:
  Expr() : Expr(0) {}
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix in constants
  Expr(int value) : Expr(Rational(value)) {}
  Expr(double) = delete;
  explicit Expr(const Rational& value);
  static Expr variable(const std::string& name, bool is_vector = false);
  /// Folds rational constants and nothing else: an undefined part stays undefined.
  static Expr apply(Op op, std::vector<Expr> arguments);

  [[nodiscard]] Op op() const;
  [[nodiscard]] const std::vector<Expr>& arguments() const;
  [[nodiscard]] const Expr& operator[](std::size_t i) const { return arguments()[i]; }
  [[nodiscard]] const Rational& value() const;
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] bool is_vector() const;
  [[nodiscard]] bool is_number() const { return op() == Op::number; }
  [[nodiscard]] bool is_integer() const { return is_number() && value().get_den() == 1; }
  [[nodiscard]] std::size_t depth() const;
  /// The number of nodes if nothing were shared.
  [[nodiscard]] double size() const;

  friend bool operator==(const Expr& a, const Expr& b) { return a.node_ == b.node_; }
  /// An arbitrary order, for maps.
  friend bool operator<(const Expr& a, const Expr& b) { return a.node_ < b.node_; }

  struct Node;

 private:
  explicit Expr(Node node);
  const Node* node_;
};

inline Expr operator+(const Expr& a, const Expr& b) { return Expr::apply(Op::add, {a, b}); }
inline Expr operator-(const Expr& a, const Expr& b) { return Expr::apply(Op::subtract, {a, b}); }
inline Expr operator*(const Expr& a, const Expr& b) { return Expr::apply(Op::multiply, {a, b}); }
inline Expr operator/(const Expr& a, const Expr& b) { return Expr::apply(Op::divide, {a, b}); }
inline Expr operator-(const Expr& a) { return Expr::apply(Op::negate, {a}); }
inline Expr pow(const Expr& a, const Expr& b) { return Expr::apply(Op::power, {a, b}); }
inline Expr sqr(const Expr& a) { return pow(a, 2); }
inline Expr sqrt(const Expr& a) { return Expr::apply(Op::sqrt, {a}); }
inline Expr pi() { return Expr::apply(Op::pi, {1}); }
inline Expr abs(const Expr& a) { return Expr::apply(Op::abs, {a}); }

enum class Relation { less, less_equal, equal };

/// left < right, left <= right or left == right. Between vectors it holds in every component.
struct Comparison {
  Expr left;
  Relation relation = Relation::less_equal;
  Expr right;
  /// Whether it was written with > or >=, that is with `right` first.
  bool reversed = false;
};

/// A conjunction.
using Condition = std::vector<Comparison>;

inline Comparison at_most(const Expr& a, const Expr& b) { return {a, Relation::less_equal, b}; }
inline Comparison below(const Expr& a, const Expr& b) { return {a, Relation::less, b}; }
inline Comparison equals(const Expr& a, const Expr& b) { return {a, Relation::equal, b}; }

/// Each distinct part of the roots once, arguments before what uses them.
std::vector<Expr> subexpressions(const std::vector<Expr>& roots);
std::vector<Expr> sides(const Condition& condition);
std::set<std::string> variables_of(const std::vector<Expr>& roots);

/// Replaces whole subexpressions, all at once.
using Substitution = std::map<Expr, Expr>;
Expr substitute(const Expr& expression, Substitution replacements);
Condition substitute(Condition condition, const Substitution& replacements);

}  // namespace hlcp::detail
