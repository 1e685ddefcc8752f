#pragma once

// Claims about steps and runs, from their lines and the certificates of those.

#include "proofs_check/coq/lemma.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail::coq {

/// Each function takes a theorem that has its name and its comment, and may throw Unexportable.
class StepExporter {
 public:
  /// Both must outlive this.
  StepExporter(const ClaimsFile& file, const Model& model) : file_(file), model_(model) {}

  /// The claims that it cites must have come before.
  Exported export_proved(Theorem theorem, const Claim& claim, const Settlement& settlement);
  [[nodiscard]] Exported export_refuted(Theorem theorem, const Claim& claim) const;

 private:
  [[nodiscard]] std::vector<Lemma> cited_by(const Settlement& settlement) const;

  const ClaimsFile& file_;
  const Model& model_;
  std::map<const Claim*, Lemma> lemmas_;
};

}  // namespace hlcp::detail::coq
