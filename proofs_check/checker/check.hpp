#pragma once

// The checker. Nothing is `proved` with a certificate unless one of these two functions found no flaw.

#include <functional>

#include "proofs_check/checker/context.hpp"
#include "proofs_check/checker/proof.hpp"

namespace hlcp::detail {

/// Why the proof does not prove the obligation, or nothing if it does. It trusts no part of the proof.
std::optional<std::string> find_flaw(const Obligation& obligation, const Proof& proof);

/// Sees the context on which each inference is about to act.
using Watcher = std::function<void(const Context&)>;

/// The proof of a statement is that of each of its obligations, in order.
std::optional<std::string> find_flaw(const Statement& statement, const Proof& proof,
                                     const Watcher& watcher = {});

}  // namespace hlcp::detail
