#pragma once

#include "proofs_check/prove/decide.hpp"

namespace hlcp::detail {

struct FoundProof {
  /// The claim with a proof, which the checker has yet to accept.
  std::optional<Claim> claim{};
  /// Why there is none, for people.
  std::string obstacle{};
};

/// Searches for the proof of a claim about steps or runs, which need not be one of the file's. It may cite
/// the step claims that are `settled` with certificates. The options must have a memo, which gets the
/// certificates of the lines.
FoundProof find_proof(const ClaimsFile& file, const Claim& claim, const Settlements& settled,
                      const ProverOptions& options);

/// Decides one claim of a file by its written proof, or else by one that is found without lemmas.
Settlement settle_alone(const ClaimsFile& file, const Claim& claim, ProverOptions options);

}  // namespace hlcp::detail
