#include "experiments/reproduce/case_runs.hpp"

#include <fmt/core.h>

#include "core/io/results.hpp"

namespace hlcp::detail {

CaseRun run_case(const Case& problem, const ClaimsFile& file, const Settlements& proofs, ViolationLog& log) {
  const Setup setup = prepare_run(problem.problem, problem.plan);
  const auto claims = audited_claims(file, true, true);
  CaseRun run{problem.name};
  for (std::size_t a = 0; a < run.results.size(); ++a) {
    const auto arithmetic = static_cast<Arithmetic>(a);
    ViolationLog::Run logged(log, fmt::format("{}-{}", problem.name, name_of(arithmetic)), setup, file);
    Audit audit = run_audit(setup, file, claims, arithmetic,
                            {.violation = [&](const Violation& v) { logged.add(v); }}, &proofs);
    run.results.at(a) = std::move(audit.result);
    run.moving_margins = std::move(audit.moving_margins);
    for (const Claim* claim : claims) run.witnesses[claim->id] = logged.witness(claim->id);
  }
  return run;
}

}  // namespace hlcp::detail
