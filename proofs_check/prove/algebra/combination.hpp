#pragma once

#include "proofs_check/prove/algebra/branch.hpp"

namespace hlcp::detail {

/// Seeks a combination of the facts, of monomials with a known sign and, if asked, of products of two facts,
/// that is positive by its signs and yet identical to 0. If there is one, the branch ends in a conflict.
void combine_facts(Branch& branch, bool with_products);

}  // namespace hlcp::detail
