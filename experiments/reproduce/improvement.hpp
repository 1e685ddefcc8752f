#pragma once

#include "experiments/reproduce/case_runs.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

/// A theorem on the longest safe step, rechecked and tried on the cases.
struct Improvement {
  Certificate certificate;
  /// Why the certificate was rejected, if it was.
  std::optional<std::string> flaw{};
  /// Interval runs under the proved theta, by case, for those that meet the theorem's assumptions.
  std::map<std::string, AuditResult> runs{};

  [[nodiscard]] std::size_t violations() const;
  [[nodiscard]] std::string theta() const { return to_text(certificate.c) + "/sqrt(n)"; }
};

/// The values of c in theta = c/sqrt(n) for a file's method, from `min_n` on. Each is empty if there is none.
struct StepConstants {
  static constexpr std::size_t min_n = 4;

  std::optional<double> stated{}, proved{}, refuted{};
  std::size_t refuted_at_n = 0;
  bool none_is_safe = false;
  /// As `StepWitness::broken_rule` gives it.
  std::string broken_rule{};
};

struct LongerStep {
  std::optional<Improvement> improvement{};
  /// If a search was made.
  std::optional<StepConstants> constants{};
};

/// Takes the built-in theorem if it is about the file's method. For any other [method] it searches, and
/// writes the certificate and the witness to `folder`.
LongerStep try_longer_step(const ClaimsFile& file, const std::vector<Case>& cases,
                           const std::filesystem::path& folder, ViolationLog& log);

}  // namespace hlcp::detail
