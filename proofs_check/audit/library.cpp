// The functions of hlcp/audit.hpp.

#include "proofs_check/audit/auditor.hpp"

namespace hlcp {

Method read_method(const std::filesystem::path& claims) {
  const detail::ClaimsFile file = detail::load_claims(claims);
  return file.standing.algorithm.text;
}

AuditResult audit(const Problem& problem, const AuditOptions& options, const StepObserver& observer) {
  const detail::ClaimsFile file = detail::load_claims(options.claims);
  const RunOptions& run = options.run;
  const auto changed = [&](std::string RunOptions::*member) {
    return run.*member == RunOptions().*member ? std::nullopt : std::optional(run.*member);
  };
  const detail::Algorithm algorithm =
      options.method ? detail::Algorithm(*options.method) : file.default_algorithm();
  const detail::Plan plan{algorithm.with({changed(&RunOptions::theta), changed(&RunOptions::tau),
                                          changed(&RunOptions::direction)}),
                          run.eps, run.max_iterations};
  return detail::run_audit(detail::prepare_run(problem, plan), file,
                           audited_claims(file, options.as_printed, options.sharp), options.arithmetic,
                           {.step = observer})
      .result;
}

}  // namespace hlcp
