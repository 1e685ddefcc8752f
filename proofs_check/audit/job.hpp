#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/io/problem_file.hpp"
#include "proofs_check/audit/auditor.hpp"
#include "proofs_check/audit/request.hpp"
#include "proofs_check/audit/witness.hpp"

namespace hlcp::detail {

/// An audit as the command and the Python package make it.
class AuditJob {
 public:
  /// `name` is the path of the problem, or empty if it has none. Throws InputError.
  AuditJob(const std::string& name, const ProblemFile& file, const AuditRequest& request);
  AuditJob(const AuditJob&) = delete;
  AuditJob& operator=(const AuditJob&) = delete;

  /// Writes the log too, if there is a folder for it.
  [[nodiscard]] Audit run(Listeners listeners) const;
  /// What `audit --json` prints.
  [[nodiscard]] nlohmann::ordered_json document(const Audit& audit) const;

  [[nodiscard]] const Setup& setup() const { return setup_; }
  [[nodiscard]] Arithmetic arithmetic() const { return arithmetic_; }
  [[nodiscard]] const std::vector<const Claim*>& claims() const { return chosen_; }

 private:
  AuditJob(const std::string& name, const Problem& problem, const AuditRequest& request,
           const std::optional<Replay>& replay);

  std::string name_;
  AuditRequest request_;
  Arithmetic arithmetic_;
  ClaimsFile file_;
  /// They belong to `file_`.
  std::vector<const Claim*> chosen_;
  Setup setup_;
};

}  // namespace hlcp::detail
