#include "experiments/reproduce/improvement.hpp"

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/tighten/verify.hpp"

namespace hlcp::detail {

std::size_t Improvement::violations() const {
  std::size_t sum = 0;
  for (const auto& [name, result] : runs) sum += total(result, &ClaimReport::violated);
  return sum;
}

std::optional<Improvement> try_improvement(const std::vector<Case>& cases, const RunOptions& standing,
                                           ViolationLog& log) {
  Improvement improvement{shipped_certificate()};
  if (Direction(standing.direction).w() != Direction(improvement.certificate.direction).w())
    return std::nullopt;
  improvement.flaw = find_flaw(improvement.certificate);
  const ClaimsFile file = theorem_claims(improvement.certificate);
  const RunOptions options = theorem_options(improvement.certificate);
  for (const Case& problem : cases) {
    if (problem.options.theta != standing.theta || problem.options.max_iterations) continue;
    const Setup setup = prepare_run(problem.problem, options);
    if (!within(check_assumptions(file.standing, setup))) continue;
    ViolationLog::Run logged(log, problem.name + "-proved-theta", setup, options, file);
    improvement.runs[problem.name] =
        run_audit(setup, file, audited_claims(file, false, false), Arithmetic::interval,
                  {.violation = [&](const Violation& violation) { logged.add(violation); }})
            .result;
  }
  return improvement;
}

}  // namespace hlcp::detail
