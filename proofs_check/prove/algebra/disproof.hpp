#pragma once

#include "proofs_check/prove/algebra/branch.hpp"

namespace hlcp::detail {

/// A proof that a branch has no point. It is built from its end, and takes only the moves that it needs.
struct Disproof {
  /// From the last to the first.
  std::vector<Writer> writers;
  /// The terms whose signs it relies on.
  std::set<TermId> uses;

  static Disproof of_conflict(const Branch& branch);

  void prepend(std::vector<Move> moves);
  [[nodiscard]] Proof proof() const;
};

/// Refutes the branch through both cases of the split, or through one whose disproof does not use the split.
/// The result begins with the branch's moves.
std::optional<Disproof> by_cases(Branch& branch, const Split& split,
                                 const std::function<std::optional<Disproof>(Branch)>& refute);

}  // namespace hlcp::detail
