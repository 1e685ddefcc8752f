#pragma once

#include "proofs_check/checker/counterexample.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {

/// Takes the points that searches propose, and keeps the first at which the statement is confirmed to fail.
class Witnesses {
 public:
  /// The statement must outlive this.
  explicit Witnesses(const Statement& statement) : statement_(statement), check_(statement) {}

  /// Returns whether there is a refutation now.
  bool offer(const Valuation& point, const char* method);
  /// Tries a solver's point for one of the statement's obligations, and shorter numbers near it.
  void offer(const SolverAnswer& answer, const Obligation& obligation, const char* method);

  [[nodiscard]] const std::optional<Settlement>& refutation() const { return refutation_; }

 private:
  void refute(const Valuation& point, const char* method, const std::string& how);

  const Statement& statement_;
  PointCheck check_;
  std::optional<Settlement> refutation_;
};

}  // namespace hlcp::detail
