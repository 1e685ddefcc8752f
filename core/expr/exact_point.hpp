#pragma once

#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// An expression with the value that `expression` has at a point, wherever that is defined. It is a number if
/// exact arithmetic finds one, with a - a = 0, 0*a = 0 and a/a = 1 for the parts that are not rational.
Expr value_at(const Expr& expression, const Substitution& point);

}  // namespace hlcp::detail
