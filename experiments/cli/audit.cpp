#include <fmt/format.h>

#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "core/io/results.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/audit_json.hpp"
#include "proofs_check/audit/violation_log.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/steps/domain.hpp"

namespace hlcp::detail {
namespace {

RunOptions overridden(RunOptions options, const AuditArguments& arguments) {
  options.theta = arguments.theta.value_or(options.theta);
  options.tau = arguments.tau.value_or(options.tau);
  options.eps = arguments.eps.value_or(options.eps);
  options.direction = arguments.direction.value_or(options.direction);
  if (arguments.max_iterations) options.max_iterations = arguments.max_iterations;
  return options;
}

Setup prepare(const std::string& name, const Problem& problem, const RunOptions& options) {
  static_cast<void>(Parameters(options, problem.q.size()));  // mistakes in the options are not the file's
  try {
    return prepare_run(problem, options);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

std::string monotonicity_text(const Monotonicity& monotonicity) {
  if (!monotonicity.monotone) return "monotonicity not settled";
  if (*monotonicity.monotone) return monotonicity.skew ? "monotone and skew (proved)" : "monotone (proved)";
  if (!monotonicity.witness) return "not monotone (proved)";
  return fmt::format("not monotone: some x, y with Ny = Mx have x'y = {:.3g} (--json lists them)",
                     nearest_double(dot(monotonicity.witness->x, monotonicity.witness->y)));
}

void print_run(const Setup& setup, const AuditResult& result, Arithmetic arithmetic) {
  std::vector<std::string> unmet;
  for (const Assumption& assumption : result.assumptions) {
    if (!assumption.holds) unmet.push_back(assumption.statement);
  }
  std::vector<std::vector<std::string>> rows{
      {"problem", fmt::format("n = {}, {}", result.n, monotonicity_text(setup.monotonicity))},
      {"direction", fmt::format("phi(t) = {}, with phi' > 0 for t = v^2 in {}",
                                setup.parameters.direction.text(), domain_of(setup.parameters.direction))},
      {"assumptions", unmet.empty() ? "all met" : fmt::format("NOT met: {}", fmt::join(unmet, "; "))},
      {"run", fmt::format("{} after {} steps in {} arithmetic", name_of(result.status), result.iterations,
                          name_of(arithmetic))}};
  if (setup.start && result.gap && result.iteration_bound) {
    rows.push_back({"start", std::string(name_of(setup.start->kind))});
    rows.push_back({"bound", fmt::format("{} steps", *result.iteration_bound)});
    rows.push_back({"gap", brief(*result.gap)});
  }
  if (result.objective) rows.push_back({"objective", fmt::format("{:.10g}", to_double(*result.objective))});
  for (const std::string& note : result.notes) rows.push_back({"note", note});
  print_table(rows);
}

void print_claims(const AuditResult& result, const std::map<std::string, Violation>& first) {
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
    fmt::print("{} fails first at step {}{}:\n  {}\n  {}\n", id, violation.k,
               violation.proof ? " (proved)" : " (observed, not confirmed)", violation.claim->check_text.text,
               sides.fault != nullptr
                   ? fmt::format("undefined: {}", sides.fault)
                   : fmt::format("left side {}, right side {}", brief(sides.lhs), brief(sides.rhs)));
  }
  fmt::print("{} violations, {} undecided checks.\n", total(result, &ClaimReport::violated),
             total(result, &ClaimReport::undecided));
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
  const Replay replay = file.replay.empty() ? Replay() : read_replay(arguments.problem, file.replay);
  const RunOptions options = overridden(replay.options, arguments);
  const ClaimsFile claims =
      replay.claims && !arguments.claims ? *replay.claims : load_claims(arguments.claims.value_or(""));
  const auto chosen = audited_claims(claims, arguments.as_printed, arguments.sharp);
  if (chosen.empty()) warn(claims.name + " has no claim about a step or a run to check");
  const Arithmetic arithmetic = arithmetic_named(arguments.arithmetic);
  const Setup setup = prepare(arguments.problem, file.problem, options);

  std::optional<AtomicFile> trace;
  std::optional<ViolationLog> log;
  std::optional<ViolationLog::Run> logged_run;
  std::map<std::string, Violation> first;
  Listeners listeners{.progress = warn};
  if (!arguments.trace.empty()) {
    listeners.trace = [&out = trace.emplace(arguments.trace)](const Step<Real>& step) {
      out.write(dump(json_of(step)) + '\n');
    };
  }
  if (!arguments.out.empty()) {
    const std::filesystem::path path = std::filesystem::path(arguments.problem).concat("/").parent_path();
    logged_run.emplace(log.emplace(arguments.out, arguments.log_limit), path.stem().string(), setup, options,
                       claims);
  }
  listeners.violation = [&](const Violation& violation) {
    Violation& earliest = first.emplace(violation.claim->id, violation).first->second;
    if (violation.k < earliest.k) earliest = violation;
    if (logged_run) logged_run->add(violation);
  };
  const Audit audit = run_audit(setup, claims, chosen, arithmetic, listeners);
  if (trace) trace->commit();
  if (log) log->commit();

  if (json) {
    for (const std::string& note : audit.result.notes) warn(note);
    Json document = json_of(setup, audit, arithmetic);
    document.update({{"direction", options.direction}, {"domain", domain_of(setup.parameters.direction)}});
    print_json(document);
  } else {
    print_run(setup, audit.result, arithmetic);
    if (setup.start) print_claims(audit.result, first);
    if (!first.empty())
      fmt::print("{}\n", log ? "They are logged in " + log->path().string()
                             : "Add --out DIR for a log with witnesses that replay.");
  }
  const ExitStatus status = exit_status(audit.result, arithmetic);
  const bool ambiguous =
      std::ranges::any_of(chosen, [](const Claim* claim) { return !claim->ambiguities.empty(); });
  return status == clean && ambiguous ? no_answer : status;
}

}  // namespace hlcp::detail
