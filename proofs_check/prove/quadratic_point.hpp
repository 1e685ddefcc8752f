#pragma once

#include "proofs_check/checker/statement.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// Guesses that each coordinate of a point, given to ten places, is a root of a small integer polynomial of
/// degree two at most. Returns whether the checker accepts a proof that the obligation fails at those roots.
/// A variable without a value is zero.
bool fails_at_quadratic_point(const Obligation& obligation, const Valuation& rounded, Deadline deadline);

}  // namespace hlcp::detail
