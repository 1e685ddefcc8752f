#pragma once

#include "proofs_check/checker/laws.hpp"
#include "proofs_check/checker/statement.hpp"
#include "proofs_check/prove/algebra/branch.hpp"

namespace hlcp::detail {

/// The atoms of an obligation and those that their laws bring in, each after those inside it.
std::vector<Expr> atoms_with_laws(const Obligation& obligation);

/// How much is said about exp and log.
struct Tangents {
  /// Whether each point is compared with each other one, or with (0, 1) alone.
  bool between_all = false;
  bool strict = false;
  /// Whether two points are compared by their order alone, which is linear. `between_all` must be set.
  bool by_order = false;
};

/// Brings an obligation, and the laws of its atoms, into a branch.
class Premises {
 public:
  Premises(Branch& branch, const Obligation& obligation, Tangents tangents);

  /// Applies the laws whose premises are settled. Returns the split that the next one waits for.
  std::optional<Split> apply_laws(Branch& branch);

  /// The terms whose signs make a new atom defined. The moves that gave them must stay in the proof.
  [[nodiscard]] const std::vector<TermId>& pinned() const { return pinned_; }

 private:
  struct Pending {
    ByLaws inference;
    Law law;
  };

  /// Returns whether the formula had a new atom.
  bool introduce(const Expr& formula);
  void expect(const Expr& term, const Expr& other);

  Tangents tangents_;
  std::vector<Expr> atoms_;
  std::vector<Pending> pending_;
  std::vector<TermId> pinned_;
};

}  // namespace hlcp::detail
