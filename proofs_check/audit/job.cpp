#include "proofs_check/audit/job.hpp"

#include <fmt/format.h>

#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "proofs_check/audit/audit_json.hpp"
#include "proofs_check/audit/violation_log.hpp"
#include "proofs_check/prove/domain.hpp"

namespace hlcp::detail {
namespace {

Arithmetic requested_arithmetic(const std::string& name) {
  if (std::ranges::count(arithmetic_names(), name) == 0)
    throw InputError(
        fmt::format("arith must be one of {}, not '{}'", fmt::join(arithmetic_names(), ", "), name));
  return arithmetic_named(name);
}

Setup requested_setup(const std::string& name, const Problem& problem, Plan plan,
                      const AuditRequest& request) {
  plan.algorithm = plan.algorithm.with(request.overrides);
  plan.eps = request.eps.value_or(plan.eps);
  if (request.max_iterations) plan.max_iterations = request.max_iterations;
  static_cast<void>(Parameters(plan, problem.q.size()));  // mistakes in the options are not the file's
  try {
    return prepare_run(problem, plan);
  } catch (const InputError& error) {
    if (name.empty()) throw;
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace

AuditJob::AuditJob(const std::string& name, const ProblemFile& file, const AuditRequest& request)
    : AuditJob(name, file.problem, request,
               file.replay.empty() ? std::nullopt : std::optional(read_replay(name, file.replay))) {}

AuditJob::AuditJob(const std::string& name, const Problem& problem, const AuditRequest& request,
                   const std::optional<Replay>& replay)
    : name_(name),
      request_(request),
      arithmetic_(requested_arithmetic(request.arithmetic)),
      file_(replay && replay->claims && !request.claims ? *replay->claims
                                                        : load_claims(request.claims.value_or(""))),
      chosen_(audited_claims(file_, request.as_printed, request.sharp)),
      setup_(
          requested_setup(name, problem, replay ? replay->plan : Plan{file_.default_algorithm()}, request)) {}

Audit AuditJob::run(Listeners listeners) const {
  if (chosen_.empty() && listeners.progress)
    listeners.progress(file_.name + " has no claim about a step or a run to check");
  if (request_.out.empty()) return run_audit(setup_, file_, chosen_, arithmetic_, listeners);
  ViolationLog log(request_.out, request_.log_limit);
  const std::filesystem::path path = std::filesystem::path(name_).concat("/").parent_path();
  ViolationLog::Run logged(log, name_.empty() ? "problem" : path.stem().string(), setup_, file_);
  listeners.violation = [&logged, own = std::move(listeners.violation)](const Violation& violation) {
    if (own) own(violation);
    logged.add(violation);
  };
  Audit audit = run_audit(setup_, file_, chosen_, arithmetic_, listeners);
  log.commit();
  return audit;
}

Json AuditJob::document(const Audit& audit) const {
  Json document = json_of(setup_, audit, arithmetic_);
  const auto direction = setup_.plan.algorithm.direction();
  document.update({{"direction", direction ? Json(direction->text()) : Json()},
                   {"domain", direction ? Json(domain_of(*direction)) : Json()}});
  return document;
}

}  // namespace hlcp::detail
