#pragma once

// All that algebra is told about the functions of the language.

#include <optional>

#include "proofs_check/checker/signs.hpp"

namespace hlcp::detail {

/// Where the premise holds, so does the conclusion.
struct Law {
  Fact conclusion;
  Fact premise{1, sign::positive};
};

/// Laws that hold wherever both terms are defined. If `other` is the term, they define it or bound it. If
/// not, they relate two powers of one base, or a sine and its cosine, or they compare two points of the
/// exponential function: each is exp(l), log(x), or 1 for (0, 1). The first two laws of such points are about
/// a tangent, and the others say that exp rises.
std::vector<Law> laws_of(const Expr& term, const Expr& other);

/// What makes this part defined, given that its arguments are; nothing if that is all. The converse holds
/// too, except for a power whose exponent is not a number.
std::optional<Fact> domain_of_part(const Expr& part);

/// Whether the part is a power p/q with |p| <= 200 and 1 < q <= 16, or a square root.
bool is_root(const Expr& part);

}  // namespace hlcp::detail
