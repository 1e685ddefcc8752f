#pragma once

#include "proofs_check/checker/signs.hpp"
#include "proofs_check/prove/algebra/terms.hpp"

namespace hlcp::detail {

/// A term x - c with a sign that makes c a bound on x.
struct Bound {
  TermId term;
  Signs signs;

  friend auto operator<=>(const Bound& a, const Bound& b) = default;
};

/// The lower and the upper bound of one variable.
using Bounds = std::array<std::optional<Bound>, 2>;

/// Writes a polynomial in powers of the distances to the bounds, which is Bernstein's basis where a variable
/// has both. It returns that form if all its products have one sign. `bounds` are those of the polynomial's
/// own variables.
std::optional<Combination> one_signed_form(Terms& terms, TermId term, const std::vector<Bounds>& bounds);

}  // namespace hlcp::detail
