#pragma once

#include "experiments/reproduce/cases.hpp"
#include "proofs_check/audit/violation_log.hpp"

namespace hlcp::detail {

/// One case, audited in each arithmetic.
struct CaseRun {
  std::string name;
  /// In the order of `Arithmetic`.
  std::array<AuditResult, 3> results{};
  /// From the interval run, by claim.
  std::map<std::string, std::filesystem::path> witnesses{};
  std::map<std::string, Margin> moving_margins{};

  [[nodiscard]] const AuditResult& interval() const { return results.back(); }
};

CaseRun run_case(const Case& problem, const ClaimsFile& file, const Settlements& proofs, ViolationLog& log);

}  // namespace hlcp::detail
