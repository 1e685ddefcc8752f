#pragma once

// What a proof may take for granted about a step. With r = p/2 and b = (dx - dy)/2, all follows from
// dx + dy = p and the definitions.

#include "core/method/direction.hpp"

namespace hlcp::detail {

/// Rewrites p, dx, dy, delta, dxdy, gap_plus, delta_plus and delta_next in terms of r, b, r_plus and r_next.
Substitution step_abbreviations();

/// The names that a proof may unfold, each before those that its definition uses.
std::vector<std::pair<Expr, Expr>> step_definitions(const Direction& direction);

/// Whether a step always gives this variable a value. The others need a root or a divisor to exist.
bool always_defined(const Expr& variable);

/// The signs and ranges of single variables, wherever they are defined.
Condition step_ranges();

/// The fact that a proof cites as "monotone", "skew" or "mu", if `name` is one of those.
std::optional<Comparison> step_axiom(const std::string& name);

}  // namespace hlcp::detail
