#pragma once

// The fixed rules that lift statements about one coordinate to vectors of any length n >= 1.

#include <stdexcept>

#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// A line of a proof that does not follow.
class ProofGap : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Conditions that give `goal` if they hold in every coordinate. Throws ProofGap if the rule does not fit.
Condition premises_of(Rule rule, const Comparison& goal);

/// Whether the cases are ranges of one quantity, such as `u <= 1`, `1 <= u <= 2` and `2 <= u`, that leave out
/// none of its values.
bool cover_all_values(const std::vector<Condition>& cases);

/// c < min(u) as c < u, and max(u) < c as u < c, for a scalar c. The two forms are equivalent.
Comparison componentwise(Comparison comparison);

/// What comparisons that hold in every coordinate say of `aggregate`: c < u gives c < min(u), and u < c gives
/// max(u) < c, for a scalar c. That is so because some coordinate attains the extreme.
Condition bounds_on_extreme(const Expr& aggregate, const Condition& facts);

/// What each entry of u owes to `aggregate`, which is norm(u), min(u) or max(u).
Condition bounds_on_entry(const Expr& aggregate);

}  // namespace hlcp::detail
