#pragma once

#include "core/problem/program.hpp"

namespace hlcp::detail {

/// Throws InputError unless the shapes agree, every number fits a double, and a start is positive.
void validate(const Problem& problem);

/// The same for the sizes of the numbers in a program.
void validate(const Program& program);

}  // namespace hlcp::detail
