#pragma once

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/statement.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// Searches for a proof by cases, identities and laws, in about that many cases. Until the deadline, the
/// result does not depend on the machine.
std::optional<Proof> find_algebraic_proof(const Obligation& obligation, std::size_t cases, Deadline deadline);

}  // namespace hlcp::detail
