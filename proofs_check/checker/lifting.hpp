#pragma once

#include <functional>

#include "proofs_check/checker/derivation.hpp"
#include "proofs_check/checker/proof.hpp"
#include "proofs_check/claims/verdict.hpp"

namespace hlcp::detail {

/// How the proof of a step claim fared.
struct Lifted {
  /// Why it fails. The rest speaks of a proof that has no gap.
  std::optional<std::string> gap{};
  /// The standing assumptions that it uses.
  std::set<std::string> uses{};
  /// The weakest of its own and of all that it cites.
  Evidence evidence = Evidence::certificate;
  std::set<const Claim*> cites{};
  /// One for each of its statements, stage by stage; empty where solvers vouched.
  std::vector<Proof> proofs{};
};

/// Gets the statements of a claim's proof, numbered from 0, and gives a certificate for each, which is then
/// checked. It gives nothing if two solvers vouch for the statement, and else throws ProofGap.
using Discharge = std::function<std::optional<Proof>(const Claim&, std::size_t, const Statement&)>;

/// Checks the proofs of claims about steps and runs, for every n. A proof only says which rule to try on
/// which facts: the rule turns each line into statements about one coordinate, and those must be discharged.
class Lifter {
 public:
  Lifter(const ClaimsFile& file, Discharge discharge);

  /// The claim must be about steps or runs, in the names of the file.
  const Lifted& lift(const Claim& claim);
  /// Takes in what `lift` gave for a claim of this file before, so that its proof is not followed again.
  void recall(const Claim& claim, Lifted outcome) { outcomes_.emplace(&claim, std::move(outcome)); }

 private:
  [[nodiscard]] const Claim* step_claim(const std::string& id) const;
  /// A claim that this one cites and that has no outcome yet, or null.
  [[nodiscard]] const Claim* next_to_lift(const Claim& claim) const;
  /// What its functions learn goes into `result`.
  [[nodiscard]] Grounds grounds_for(const Claim& claim, std::size_t stage, Lifted& result) const;
  [[nodiscard]] Lifted at_each_stage(const Claim& claim) const;

  const ClaimsFile& file_;
  Discharge discharge_;
  /// Of each stage.
  std::vector<StepModel> models_;
  std::map<std::string, const Claim*> step_claims_;
  std::map<const Claim*, Lifted> outcomes_;
};

}  // namespace hlcp::detail
