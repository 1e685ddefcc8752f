#pragma once

// Small operations on formulas and numbers, with which searches write the lines of a proof.

#include <optional>

#include "proofs_check/prove/support/lowest_terms.hpp"

namespace hlcp::detail {

inline Expr norm_of(const Expr& vector) { return Expr::apply(Op::norm, {vector}); }
inline Expr sum_over(const Expr& vector) { return Expr::apply(Op::sum, {vector}); }
inline Condition within_range(const Expr& low, const Expr& e, const Expr& high) {
  return {at_most(low, e), at_most(e, high)};
}

bool names_any(const std::vector<Expr>& formulas, std::initializer_list<const char*> names);
/// The aggregates of the formulas, without those inside them.
std::vector<Expr> outer_aggregates(const std::vector<Expr>& formulas);

/// The nearest number of that many digits on that side.
Rational digits_above(double value, int digits);
inline Rational digits_below(double value, int digits) { return -digits_above(-value, digits); }
/// Upper bounds for a value that was found in floating point: first a simple fraction that it seems to be, if
/// there is one, and then a short decimal with that share of room.
std::vector<Rational> guesses_above(double value, double room);

}  // namespace hlcp::detail
