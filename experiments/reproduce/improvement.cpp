#include "experiments/reproduce/improvement.hpp"

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/tighten/bracket.hpp"
#include "proofs_check/tighten/theorem.hpp"
#include "proofs_check/tighten/verify.hpp"

namespace hlcp::detail {
namespace {

void run_cases(Improvement& improvement, const std::vector<Case>& cases, ViolationLog& log) {
  const ClaimsFile file = theorem_claims(improvement.certificate);
  for (const Case& problem : cases) {
    if (!problem.is_usual || problem.problem.q.size() < improvement.certificate.min_n) continue;
    const Setup setup = prepare_run(problem.problem, {file.standing.algorithm});
    if (!within(check_assumptions(file.standing, setup))) continue;
    ViolationLog::Run logged(log, problem.name + "-proved-theta", setup, file);
    improvement.runs[problem.name] =
        run_audit(setup, file, audited_claims(file, false, false), Arithmetic::interval,
                  {.violation = [&](const Violation& violation) { logged.add(violation); }})
            .result;
  }
}

LongerStep search(const Algorithm& algorithm, const std::filesystem::path& folder) {
  const Bracket bracket = bracket_safe_step(algorithm, StepConstants::min_n);
  LongerStep found{.constants =
                       StepConstants{.stated = stated_c(algorithm), .none_is_safe = bracket.none_is_safe()}};
  if (const auto& certificate = bracket.proved.certificate) {
    found.improvement = {*certificate};
    found.constants->proved = nearest_double(certificate->c);
    write_file(folder / "safe-step" / "certificate.json", to_json(*certificate));
  }
  if (const auto& refuted = bracket.refuted) {
    found.constants->refuted = nearest_double(refuted->c);
    found.constants->broken_rule = refuted->witness.broken_rule();
    found.constants->refuted_at_n = refuted->witness.problem.q.size();
    write_file(folder / "safe-step" / "witness.json", witness_json(refuted->witness));
  }
  return found;
}

}  // namespace

std::size_t Improvement::violations() const {
  std::size_t sum = 0;
  for (const auto& [name, result] : runs) sum += total(result, &ClaimReport::violated);
  return sum;
}

LongerStep try_longer_step(const ClaimsFile& file, const std::vector<Case>& cases,
                           const std::filesystem::path& folder, ViolationLog& log) {
  const Algorithm& algorithm = file.standing.algorithm;
  const Certificate shipped = shipped_certificate();
  LongerStep found;
  if (has_short_form(algorithm) && algorithm.steps_like(shipped.algorithm) &&
      algorithm.tau == shipped.algorithm.tau) {
    found.improvement = {shipped, find_flaw(shipped)};
  } else if (file.standing.has_method && can_be_tightened(algorithm)) {
    found = search(algorithm, folder);
  }
  if (found.improvement) run_cases(*found.improvement, cases, log);
  return found;
}

}  // namespace hlcp::detail
