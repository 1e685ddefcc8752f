#pragma once

#include "proofs_check/prove/algebra/disproof.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// Refutes some of a branch's facts by halving ranges until the bounds settle their signs. For facts in one
/// variable that always ends, because no two irreducible polynomials share a root. The result relies on the
/// branch's moves, and does not hold them.
std::optional<Disproof> bisect(Branch branch, const std::set<TermId>& facts, std::size_t boxes,
                               Deadline deadline);

}  // namespace hlcp::detail
