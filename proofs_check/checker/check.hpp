#pragma once

// The checker. Nothing is `proved` with a certificate unless one of these two functions found no flaw.

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// Why the proof does not prove the obligation, or nothing if it does. It trusts no part of the proof.
std::optional<std::string> find_flaw(const Obligation& obligation, const Proof& proof);

/// The proof of a statement is that of each of its obligations, in order.
std::optional<std::string> find_flaw(const Statement& statement, const Proof& proof);

}  // namespace hlcp::detail
