#pragma once

#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// The partial derivative of a scalar expression. Wherever the result and `expression` are both defined,
/// `expression` is differentiable with this derivative. Throws InputError for ceil and for vectors.
Expr derivative(const Expr& expression, const Expr& variable);

}  // namespace hlcp::detail
