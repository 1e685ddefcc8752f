#pragma once

#include "proofs_check/claims/claims.hpp"
#include "proofs_check/claims/verdict.hpp"

namespace hlcp::detail {

/// Checks the proofs of step claims, for every n. A proof only says which rule to try on which facts:
/// the rule turns each line into statements about one coordinate, and the scalar prover must prove those.
/// The verdict is `proved` or `undecided`.
class Lifter {
 public:
  /// `seconds` is the limit for each scalar statement.
  Lifter(const ClaimsFile& file, double seconds) : file_(file), seconds_(seconds) {}

  Decision decide(const Claim& claim);

 private:
  class Derivation;

  struct Outcome {
    /// Why the proof fails, or empty.
    std::string failure = "its proof cites itself";
    /// The standing assumptions that it uses.
    std::set<std::string> uses{};
    bool vacuous = false;
  };

  const Outcome& outcome(const Claim& claim);

  const ClaimsFile& file_;
  double seconds_;
  std::map<std::string, Outcome> outcomes_;
};

}  // namespace hlcp::detail
