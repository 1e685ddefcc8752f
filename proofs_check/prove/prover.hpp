#pragma once

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/claims/verdict.hpp"
#include "proofs_check/prove/memo.hpp"
#include "proofs_check/prove/solver.hpp"

namespace hlcp::detail {

struct ProverOptions {
  /// For each statement.
  double seconds = 10;
  /// Whether only a certificate proves.
  bool strict = false;
  /// Tests put stand-ins here.
  Solver z3 = ask_z3;
  Solver qepcad = ask_qepcad;
  /// If not null, it may have proofs for the statements of a step claim.
  ProofMemo* memo = nullptr;
};

/// A decision, with what the checker accepted for it.
struct Settlement : Decision {
  /// If the evidence is a certificate: the proof of a scalar claim, or one for each statement of a step
  /// claim.
  std::vector<Proof> proofs{};
  /// The claims that the proof of a step claim cites.
  std::set<const Claim*> cites{};
  /// The standing assumptions that it uses.
  std::set<std::string> uses{};
  /// Where a scalar claim fails, if that point is rational.
  std::optional<Valuation> counterexample{};
  /// The text of a file that refutes a claim about steps or runs, or the refuted constant of any claim.
  std::string witness{};
  /// The text of a file with the example of a claim about steps or runs.
  std::string example_problem{};
};

/// `proved`, `refuted` with a confirmed point, or `undecided` with what is left when the time is up.
Settlement prove(const Statement& statement, const ProverOptions& options = {});

/// A certificate for an obligation with one alternative, if one is found in time.
std::optional<Proof> certify(const Obligation& obligation, ProverOptions options);

/// What a short search finds for a statement of a step claim, without any solver. `prove` would find it too.
/// The checker has yet to accept it.
std::optional<Proof> propose_proof(const Statement& statement, Deadline deadline);

/// Whether a short search finds a certificate that the checker accepts. It asks no solver.
bool is_quickly_proved(const Statement& statement, Deadline deadline);

}  // namespace hlcp::detail
