#pragma once

// In Coq every formula has a value, so 1/0 is a number. That a formula is defined must be said apart, by its
// needs: that each divisor is not 0, each radicand not negative, and so on.

#include <stdexcept>

#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail::coq {

/// Why something cannot be written for Coq.
class Unexportable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr const char* power_at_witness =
    "its witness has a power of a base that is not positive, which Coq's statement leaves out";

/// A comparison of values, which may also say that two of them differ.
struct Assertion : Comparison {
  /// Only an equation is ever denied.
  bool denied = false;
  /// Whether it is there to make a formula defined.
  bool is_need = false;
  /// Whether that formula may be defined without it, as a power of a negative number may be. Its failure then
  /// refutes nothing.
  bool is_dispensable = false;
};

using Assertions = std::vector<Assertion>;

/// An arbitrary order of what is asserted, for sets.
bool operator<(const Assertion& a, const Assertion& b);
bool contains(const Assertions& all, const Assertion& wanted);
/// Appends those that it does not have yet.
void extend(Assertions& all, const Assertions& more);

Assertions as_assertions(const Condition& condition);
Assertion substituted(Assertion assertion, const Substitution& replacements);

Assertion need_of(const Requirement& requirement);
/// Whether it compares two numbers, and is true.
bool is_trivial(const Assertion& assertion);
/// Inner parts first, and without trivial ones.
Assertions needs_of(const std::vector<Expr>& formulas);
/// Each comparison after its needs.
Assertions with_needs(const Condition& condition);

/// What Coq's derivative needs beyond ours: that a base which varies is positive, unless its exponent is
/// whole.
Condition positive_bases(const Expr& function, const Expr& variable);

/// The same for the prover, which has no `!=`. That a is not 0 becomes a comparison that only says that 1/a
/// is defined.
Comparison as_comparison(const Assertion& assertion);
bool says_only_defined(const Comparison& comparison);

}  // namespace hlcp::detail::coq
