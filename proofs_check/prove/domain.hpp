#pragma once

#include <string>

#include "core/expr/direction.hpp"

namespace hlcp::detail {

/// An interval of t around 1 on which phi' > 0 is proved, such as "(1/4, inf)". Its ends are where a
/// search finds that to stop. A side on which nothing could be proved ends at 1.
std::string domain_of(const Direction& direction);

}  // namespace hlcp::detail
