#pragma once

#include <map>

#include "core/arith/polynomial.hpp"
#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// Whether a formula is a variable, or any function but + - * / and a modest integer power.
bool is_atom(const Expr& e);

/// The atoms of which the roots are rational functions, without those inside them.
std::vector<Expr> outer_atoms(const std::vector<Expr>& roots);

/// Writes formulas as rational functions of their atoms, in lowest terms. Wherever a formula is defined, its
/// denominator is not 0 and the fraction has its value.
class Fractions {
 public:
  struct Fraction {
    Polynomial top, bottom;
  };

  /// Variable i of the ring stands for atom i.
  explicit Fractions(const std::vector<Expr>& atoms);

  /// Throws TooLarge, also if a divisor is 0 for all values of the atoms.
  const Fraction& operator()(const Expr& e);

  [[nodiscard]] const PolynomialRing& ring() const { return ring_; }

 private:
  Fraction build(const Expr& e);

  PolynomialRing ring_;
  std::map<Expr, Fraction> done_;
};

}  // namespace hlcp::detail
