#pragma once

#include "hlcp/problem.hpp"

namespace hlcp::detail {

/// Throws InputError unless the shapes agree, every number fits a double, and a start is positive.
void validate(const Problem& problem);

}  // namespace hlcp::detail
