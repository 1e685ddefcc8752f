#pragma once

// Each command takes its parsed arguments, prints its answer and returns the exit status.

#include <optional>
#include <string>

#include "core/method/algorithm.hpp"
#include "experiments/families/families.hpp"
#include "experiments/report/report.hpp"
#include "hlcp/step.hpp"
#include "proofs_check/audit/request.hpp"

namespace hlcp::detail {

enum ExitStatus : int { clean = 0, violated = 1, bad_input = 2, no_answer = 3 };

struct AuditArguments : AuditRequest {
  std::string problem, trace;
};

struct GenerateArguments {
  FamilyMember member;
  std::string output;
};

struct ReproduceArguments {
  std::string claims;
  std::optional<std::string> kappa;
  std::string out = "hlcp-out";
  bool coq = false;
  bool all = false;
};

struct ProveArguments {
  std::string claims;
  std::optional<std::string> only;
  double seconds = 10;
  bool strict = false;
  std::string out;
  bool proofs = false;
};

struct NewArguments {
  std::string direction;
  std::optional<std::string> tau;
  std::string output;
  double seconds = 10;
};

struct SolveArguments {
  std::string problem;
  std::string eps = RunOptions().eps;
  bool certify = false;
};

struct WorstCaseArguments {
  std::size_t n = 0;
  std::string claims;
  Overrides overrides;
  std::string out = "hlcp-out";
};

struct TightenArguments {
  std::size_t min_n = 4;
  std::string claims;
  Overrides overrides;
  std::string out = "hlcp-out";
};

struct RunArguments {
  std::string suite, out;
  std::optional<std::size_t> jobs;
  std::string shard = "1/1";
};

struct ReportArguments {
  std::string folder;
};

struct VerifyArguments {
  std::string certificate;
};

struct CoqArguments {
  /// A claims file or a certificate.
  std::string source;
  std::string out;
  bool check = false;
  double seconds = 30;
};

ExitStatus execute(const CoqArguments& arguments, bool json);
ExitStatus execute(const WorstCaseArguments& arguments, bool json);
ExitStatus execute(const TightenArguments& arguments, bool json);
ExitStatus execute(const VerifyArguments& arguments, bool json);
ExitStatus execute(const SolveArguments& arguments, bool json);
ExitStatus execute(const AuditArguments& arguments, bool json);
ExitStatus execute(const ProveArguments& arguments, bool json);
ExitStatus execute(const NewArguments& arguments, bool json);
ExitStatus execute(const GenerateArguments& arguments, bool json);
ExitStatus execute(const ReproduceArguments& arguments, bool json);

ExitStatus execute(const RunArguments& arguments, bool json);
ExitStatus execute(const ReportArguments& arguments, bool json);

/// Writes the report of a folder, and warns of what it lacks.
Report write_report_and_warn(const std::filesystem::path& folder);

}  // namespace hlcp::detail
