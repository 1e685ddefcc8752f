#include <fmt/format.h>

#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "core/io/results.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/audit_json.hpp"
#include "proofs_check/audit/job.hpp"
#include "proofs_check/audit/violation_log.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/prove/domain.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

std::string monotonicity_text(const Monotonicity& monotonicity) {
  if (!monotonicity.monotone) return "monotonicity not settled";
  if (*monotonicity.monotone) return monotonicity.skew ? "monotone and skew (proved)" : "monotone (proved)";
  if (!monotonicity.witness) return "not monotone (proved)";
  return fmt::format("not monotone: some x, y with Ny = Mx have x'y = {:.3g} (--json lists them)",
                     nearest_double(dot(monotonicity.witness->x, monotonicity.witness->y)));
}

std::string class_row(const Algorithm& algorithm, const AuditResult& result) {
  std::string text = fmt::format("{}: {}", class_text(algorithm.text.problem_class, algorithm.kappa),
                                 class_status(result.in_class));
  if (result.monotone == true) return text;
  const bool by_other_vectors =
      result.in_class == false && algorithm.kappa > 0 && result.handicap <= algorithm.kappa.get_d();
  return fmt::format("{}{}; the largest handicap that a step showed is {:.6g}", text,
                     by_other_vectors ? " by exact vectors (--json lists them)" : "", result.handicap);
}

void print_run(const Setup& setup, const AuditResult& result, Arithmetic arithmetic) {
  std::vector<std::string> unmet;
  for (const Assumption& assumption : result.assumptions) {
    if (!assumption.holds) unmet.push_back(assumption.statement);
  }
  const Algorithm& algorithm = setup.plan.algorithm;
  const char* const unit = algorithm.stages.size() > 1 ? "iteration" : "step";
  std::vector<std::vector<std::string>> rows{
      {"problem", fmt::format("n = {}, {}", result.n, monotonicity_text(setup.monotonicity))}};
  if (algorithm.text.problem_class != ProblemClass::monotone || result.handicap > 0)
    rows.push_back({"class", class_row(algorithm, result)});
  if (const auto direction = algorithm.direction(); is_full_step(algorithm)) {
    rows.push_back({"direction", fmt::format("phi(t) = {}, with phi' > 0 for t = v^2 in {}",
                                             direction->text(), domain_of(*direction))});
  } else {
    rows.push_back({"method", describe_steps(algorithm)});
  }
  rows.push_back({"parameters",
                  fmt::format("theta = {:g}, tau = {:g}{}", evaluate<double>(setup.parameters.theta),
                              evaluate<double>(setup.parameters.tau),
                              algorithm.text.infeasible_start ? ", zeta = " + to_text(algorithm.zeta) : "")});
  rows.push_back(
      {"assumptions", unmet.empty() ? "all met" : fmt::format("NOT met: {}", fmt::join(unmet, "; "))});
  rows.push_back({"run", fmt::format("{} after {} in {} arithmetic", name_of(result.status),
                                     counted(result.iterations, unit), name_of(arithmetic))});
  if (setup.start) rows.push_back({"start", std::string(name_of(setup.start->kind))});
  if (result.iteration_bound) rows.push_back({"bound", counted(*result.iteration_bound, unit)});
  if (result.gap) rows.push_back({"gap", brief(*result.gap)});
  if (result.residual) rows.push_back({"residual", brief(*result.residual)});
  if (result.objective) rows.push_back({"objective", fmt::format("{:.10g}", to_double(*result.objective))});
  for (const std::string& note : result.notes) rows.push_back({"note", note});
  print_table(rows);
}

void print_checks(const AuditResult& result, const std::map<std::string, Violation>& first) {
  std::vector<std::vector<std::string>> rows{
      {"claim", "held", "violated", "undecided", "n/a", "smallest margin", "at step"}};
  for (const ClaimReport& r : result.claims) {
    rows.push_back({r.id, std::to_string(r.held), std::to_string(r.violated), std::to_string(r.undecided),
                    std::to_string(r.not_applicable), r.smallest_margin ? brief(*r.smallest_margin) : "",
                    r.smallest_margin ? std::to_string(r.smallest_margin_at) : ""});
  }
  fmt::print("\n");
  print_table(rows);
  fmt::print("\n");
  for (const auto& [id, violation] : first) {
    const Sides& sides = violation.sides;
    fmt::print("{} fails first at step {}{}{}:\n  {}\n  {}\n", id, violation.k,
               violation.stage.empty() ? "" : ", stage " + dump(violation.stage),
               violation.proof ? " (proved)" : " (observed, not confirmed)", violation.claim->check_text.text,
               sides.fault != nullptr
                   ? fmt::format("undefined: {}", sides.fault)
                   : fmt::format("left side {}, right side {}", brief(sides.lhs), brief(sides.rhs)));
  }
  for (const ClaimReport& report : result.claims) {
    if (report.held_by_proof > 0)
      print_paragraph(fmt::format("{}: its proof settled {} that the arithmetic left open.", report.id,
                                  counted(report.held_by_proof, "check")));
  }
  fmt::print("{}, {}.\n", counted(total(result, &ClaimReport::violated), "violation"),
             counted(total(result, &ClaimReport::undecided), "undecided check"));
}

ExitStatus exit_status(const AuditResult& result, Arithmetic arithmetic) {
  if (total(result, &ClaimReport::violated) > 0) return violated;
  const bool open = arithmetic == Arithmetic::interval && total(result, &ClaimReport::undecided) > 0;
  return result.status != RunStatus::converged || open || result.artificial_vanished == false ? no_answer
                                                                                              : clean;
}

}  // namespace

ExitStatus execute(const AuditArguments& arguments, bool json) {
  const ProblemFile file = load_problem(arguments.problem);
  for (const std::string& note : file.notes) warn(note);
  const AuditJob job(arguments.problem, file, arguments);
  const Setup& setup = job.setup();
  const Arithmetic arithmetic = job.arithmetic();

  std::optional<AtomicFile> trace;
  std::map<std::string, Violation> first;
  Listeners listeners{.progress = warn};
  if (!arguments.trace.empty()) {
    listeners.trace = [&out = trace.emplace(arguments.trace), &setup](const Step<Real>& step) {
      out.write(dump(json_of(step, setup.plan.algorithm)) + '\n');
    };
  }
  listeners.violation = [&](const Violation& violation) {
    Violation& earliest = first.emplace(violation.claim->id, violation).first->second;
    if (violation.k < earliest.k) earliest = violation;
  };
  const Audit audit = job.run(listeners);
  if (trace) trace->commit();

  if (json) {
    for (const std::string& note : audit.result.notes) warn(note);
    print_json(job.document(audit));
  } else {
    print_run(setup, audit.result, arithmetic);
    if (setup.start) print_checks(audit.result, first);
    if (!first.empty())
      fmt::print("{}\n", !arguments.out.empty()
                             ? "The log is " + ViolationLog::path_in(arguments.out).string()
                             : "Add --out DIR for a log with witnesses that replay.");
  }
  const ExitStatus status = exit_status(audit.result, arithmetic);
  const bool ambiguous =
      std::ranges::any_of(job.claims(), [](const Claim* claim) { return !claim->ambiguities.empty(); });
  return status == clean && ambiguous ? no_answer : status;
}

}  // namespace hlcp::detail
