#pragma once

// A certificate, rewritten for Certificate.v. That checker starts with less than ours: it is told why each
// formula is defined, and why the point is in the box.

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/coq/data.hpp"

namespace hlcp::detail::coq {

/// A statement with its needs spelled out, and a proof for each clause that is shown.
struct Replayed {
  std::vector<Clause> clauses;
  std::vector<std::string> proofs;

  /// One proof, which learns each shown clause in turn and then goes on with `next`.
  [[nodiscard]] std::string then(std::string next, Data& data) const;
};

/// The statement's clauses, in the order of its obligations.
std::vector<Clause> clauses_of(const Statement& statement);

/// `data` must have the statement's variables. Throws Unexportable if our checker rejects the proof.
Replayed replay(const Statement& statement, const Proof& proof, Data& data);

/// A certificate for a step between those of a claim's own. Throws Unexportable if none is found.
Proof find_certificate(const Statement& statement);

}  // namespace hlcp::detail::coq
