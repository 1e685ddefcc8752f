#pragma once

// The files that `prove --out` writes and `verify` rechecks. Each holds the claims that it speaks of, as they
// were typed, so that what is checked is what a reader sees.

#include "core/io/json.hpp"
#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

struct ProvedClaim {
  const Claim* claim;
  /// The proof of a scalar claim, or one for each statement of a step claim.
  const std::vector<Proof>* proofs;
};

/// The claims must include all that they cite.
std::string certificate_json(const ClaimsFile& file, const std::vector<ProvedClaim>& claims);
std::string counterexample_json(const ClaimsFile& file, const Claim& claim, const Valuation& point);

/// Whether a parsed file is one of those two.
bool is_claim_file(const Json& document);

/// What such a file holds. Nothing of it is checked.
struct ClaimFileContents {
  ClaimsFile file;
  /// Of a certificate, by id.
  std::map<std::string, std::vector<Proof>> proofs{};
  /// Of a counterexample.
  std::optional<Valuation> point{};
};

/// The document must be one that `verify_claim_file` accepts.
ClaimFileContents read_claim_file(const std::string& name, const Json& document);

struct Verification {
  /// Why the file does not show what it says.
  std::optional<std::string> flaw{};
  /// If it does, a sentence for each claim in it.
  std::vector<std::string> theorems{};
};

/// Throws InputError if the file has not the right form. No solver and no search takes part.
Verification verify_claim_file(const std::string& name, const Json& document);

}  // namespace hlcp::detail
