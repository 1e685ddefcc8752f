#pragma once

#include <z3++.h>

#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// Whether a formula has only arithmetic, rational powers of modest degree, abs, min and max.
bool is_algebraic(const Expr& part);
bool is_algebraic(const Obligation& obligation);

/// Writes comparisons of defined formulas as polynomial constraints. Z3 never sees a division, since it
/// would give x/0 a value. A root, abs, min or max becomes a variable that constraints fix. Anything
/// else becomes a variable with a few true bounds, so that "unsatisfiable" still holds for the original.
class Z3Encoding {
 public:
  explicit Z3Encoding(z3::solver& solver) : solver_(solver), context_(solver.ctx()) {}

  z3::expr operator()(const Comparison& comparison);

 private:
  struct Fraction {
    z3::expr top, bottom;
  };

  const Fraction& encode(const Expr& e);
  Fraction build(const Expr& e);
  Fraction whole(const z3::expr& value) { return {value, context_.real_val(1)}; }
  Fraction number(const Rational& value) { return whole(context_.real_val(value.get_str().c_str())); }
  Fraction fresh() { return whole(context_.real_const(("#" + std::to_string(fresh_++)).c_str())); }
  Fraction power(const Fraction& a, const Rational& exponent);
  /// The larger of the two.
  Fraction choose(const Fraction& a, const Fraction& b);
  Fraction bounded_unknown(const Expr& e);
  static Fraction add(const Fraction& a, const Fraction& b);
  static Fraction negate(const Fraction& a) { return {-a.top, a.bottom}; }
  static Fraction multiply(const Fraction& a, const Fraction& b) {
    return {a.top * b.top, a.bottom * b.bottom};
  }
  static z3::expr relate(const Fraction& a, Relation relation, const Fraction& b);

  z3::solver& solver_;
  z3::context& context_;
  std::map<Expr, Fraction> done_;
  /// Each pair (l, x) that is known to have x = exp(l).
  std::vector<std::pair<Fraction, Fraction>> exponentials_;
  std::size_t fresh_ = 0;
};

}  // namespace hlcp::detail
