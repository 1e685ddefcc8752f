#pragma once

#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// Without a factor 1, and 0 if a factor is.
Expr scaled(const Expr& factor, const Expr& e);
/// total + factor e, without a term 0, and with a minus for a negative number.
Expr plus_scaled(const Expr& total, const Expr& factor, const Expr& e);
/// As one fraction of polynomials in its atoms, if that is not too large.
Expr in_lowest_terms(const Expr& e);

/// A multiple of `term` by its own divisors, or their squares, that has no pole left. Where the obligation
/// fails, the multiplier is positive.
Expr without_poles(const Expr& term, const Obligation& obligation);

}  // namespace hlcp::detail
