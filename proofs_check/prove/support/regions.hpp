#pragma once

// Points and descriptions of boxes, for the searches.

#include "proofs_check/checker/box.hpp"

namespace hlcp::detail {

/// The simplest fraction near the middle. Claims tend to be tight at such numbers, and a proof needs them
/// as ends.
Rational inner_point(const Side& side);
std::vector<Rational> centre_of(const Box& box);
Valuation inner_point(const Box& box, const std::vector<std::string>& variables);

/// The smallest box around both.
Box hull(Box a, const Box& b);
/// Such as "t in (0, 1/2], u in [1, inf)".
std::string describe(const Box& box, const std::vector<std::string>& variables);

}  // namespace hlcp::detail
