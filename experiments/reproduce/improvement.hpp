#pragma once

#include "experiments/reproduce/case_runs.hpp"
#include "proofs_check/claims/verdict.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

/// The built-in theorem on a longer step, rechecked and tried on the cases.
struct Improvement {
  Certificate certificate;
  /// Why the certificate was rejected, if it was.
  std::optional<std::string> flaw{};
  /// Interval runs under the proved theta, by case, for those that meet the theorem's assumptions.
  std::map<std::string, AuditResult> runs{};

  [[nodiscard]] std::size_t violations() const;
};

/// Empty if the cases have another direction than the built-in theorem.
std::optional<Improvement> try_improvement(const std::vector<Case>& cases, const RunOptions& standing,
                                           ViolationLog& log);

}  // namespace hlcp::detail
