#pragma once

#include "proofs_check/prove/decide.hpp"

namespace hlcp::detail {

/// Gets the verdict on each claim that was asked for, once, as soon as it is final, and on any thread.
using OnVerdict = std::function<void(const Claim&, const Settlement&)>;

/// Decides every claim of a file, or only one and what it needs. For a claim about steps or runs that brings
/// no proof it searches for a counterexample and for a proof, and for a claim with `best` for its constant.
/// The proofs and the constants that it finds go into the file's claims, and are then checked as written ones
/// are. For each proved claim it looks for an example that meets its assumptions.
Settlements settle_claims(ClaimsFile& file, ProverOptions options = {},
                          const std::optional<std::string>& only = std::nullopt,
                          const OnVerdict& on_verdict = {});

}  // namespace hlcp::detail
