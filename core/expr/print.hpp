#pragma once

#include <string>
#include <string_view>

#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// Text that parses back to the same value.
std::string to_text(const Expr& expression);
std::string to_text(const Condition& condition);

/// The name by which a function is called.
std::string_view function_name(Op op);

}  // namespace hlcp::detail
