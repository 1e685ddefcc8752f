#pragma once

#include <string>
#include <variant>

#include "hlcp/interval.hpp"

namespace hlcp {

/// A computed real: a double, the decimal digits of a quad, or an interval that holds the exact value.
using Real = std::variant<double, std::string, Interval>;

/// The nearest double, or an interval's midpoint.
double to_double(const Real& value);

}  // namespace hlcp
