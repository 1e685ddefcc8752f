#include "experiments/suites/single_run.hpp"

#include <fmt/core.h>

#include <chrono>

#include "core/arith/quad.hpp"
#include "core/io/problem_file.hpp"
#include "core/io/results.hpp"
#include "core/method/run.hpp"
#include "experiments/families/families.hpp"
#include "experiments/suites/digest.hpp"
#include "experiments/suites/tighten_run.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/audit_json.hpp"
#include "proofs_check/audit/violation_log.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t logged_per_claim = 100;

Problem problem_of(const Suite& suite, const Json& run, const Algorithm& algorithm) {
  if (run.contains("family")) {
    return generate(with_kappa_of(
        algorithm, {run["family"], run["n"], run["seed"],
                    run["rank"].is_null() ? std::nullopt : std::optional(run["rank"].get<std::size_t>())}));
  }
  const std::filesystem::path path = suite.base / run["file"]["path"].get<std::string>();
  const auto require_unchanged = [&] {
    if (sha256_of_input(path) != run["file"]["sha256"].get<std::string>())
      throw std::runtime_error("the file changed while the suite ran");
  };
  require_unchanged();
  Problem problem = read_problem(path);
  require_unchanged();
  return problem;
}

WideInterval widened(const Real& value) {
  if (const auto* range = std::get_if<Interval>(&value)) return WideInterval(*range);
  if (const auto* digits = std::get_if<std::string>(&value))
    return std::isfinite(to_double(value)) ? WideInterval(parse_rational(*digits)) : not_a_number;
  return std::get<double>(value);
}

/// The largest relative distance of the last x and y from those of the exact algorithm after as many steps.
std::optional<double> deviation(Setup setup, const AuditResult& result) {
  if (!setup.start || setup.original) return std::nullopt;
  const WorkingPrecision precision(400);
  setup.max_iterations = result.iterations;
  setup.parameters.eps = Expr(power(10, -250));
  const auto exact = run<WideInterval>(setup, *setup.start,
                                       [](const Step<WideInterval>&, const StepFacts&) { return true; });
  if (exact.iterations != result.iterations) return std::nullopt;
  double largest = 0;
  for (std::size_t i = 0; i < exact.x.size(); ++i) {
    for (const WideInterval& ratio : {widened(result.x[i]) / exact.x[i], widened(result.y[i]) / exact.y[i]})
      largest = max(largest, magnitude(enclosure(ratio - 1.0)));
  }
  return largest;
}

Json audit_one(const Suite& suite, const Json& run, const Store& store) {
  const ClaimsFile& file = suite.claims.at(run["claims"]);
  Plan plan{file.default_algorithm().with(overrides_of(run)), run["eps"]};
  if (!run["max_iter"].is_null()) plan.max_iterations = run["max_iter"].get<std::size_t>();
  const Problem problem = problem_of(suite, run, plan.algorithm);
  const Setup setup = prepare_run(problem, plan);

  std::optional<ViolationLog> log;
  std::optional<ViolationLog::Run> logged;
  double largest_delta = 0;
  Listeners listeners{.trace = [&](const Step<Real>& step) {
    largest_delta = std::fmax(largest_delta, to_double(step.delta_next));
  }};
  if (const auto warning = length_warning(setup))
    fmt::print(stderr, "hlcp: {}: {}\n", dump(run["experiment"]), *warning);
  listeners.violation = [&](const Violation& violation) {
    if (!logged)
      logged.emplace(log.emplace(store.log_folder(run), logged_per_claim), run["experiment"], setup, file);
    logged->add(violation);
  };
  const AuditResult result = run_audit(setup, file, audited_claims(file, run["as_printed"], false),
                                       arithmetic_named(run["arith"]), listeners)
                                 .result;
  if (log) log->commit();

  Json violated = Json::array();
  for (const ClaimReport& report : result.claims) {
    if (report.violated > 0) violated.push_back(report.id);
  }
  return {{"n", problem.q.size()},
          {"status", name_of(result.status)},
          {"iterations", result.iterations},
          {"iteration_bound", or_null(result.iteration_bound)},
          {"violations", total(result, &ClaimReport::violated)},
          {"undecided", total(result, &ClaimReport::undecided)},
          {"violated_claims", violated},
          {"monotone", or_null(result.monotone)},
          {"class", class_text(plan.algorithm.text.problem_class, plan.algorithm.kappa)},
          {"class_status", class_status(result.in_class)},
          {"handicap", std::isinf(result.handicap) ? Json("inf") : Json(result.handicap)},
          {"residual", result.residual ? json_of(Real(to_double(*result.residual))) : Json()},
          {"within_assumptions", within(result.assumptions)},
          {"gap", result.gap ? json_of(Real(to_double(*result.gap))) : Json()},
          {"theta_value", evaluate<double>(setup.parameters.theta)},
          {"eps_value", evaluate<double>(setup.parameters.eps)},
          {"largest_delta", json_of(Real(largest_delta))},
          {"deviation", json_of(Real(run["compare"] == true ? deviation(setup, result).value_or(not_a_number)
                                                            : not_a_number))}};
}

}  // namespace

Json failure(const std::string& cause, bool may_pass) {
  // Through the text and back, so that a message with stray bytes is stored as it will be read.
  return Json::parse(
      dump({{"status", "error"}, {"error", cause.substr(0, cause.find('\n'))}, {"retry", may_pass}}));
}

Json perform(const Suite& suite, const Json& description, const Store& store) {
  const auto start = std::chrono::steady_clock::now();
  std::error_code ignored;
  std::filesystem::remove_all(store.log_folder(description),
                              ignored);  // left by an attempt that was cut short
  Json result;
  try {
    result = (is_bracket(description) ? tighten_one : audit_one)(suite, description, store);
  } catch (const WriteError&) {
    throw;
  } catch (const InputError& error) {
    result = failure(error.what(), false);
  } catch (const std::exception& error) {
    result = failure(error.what(), true);
  }
  result["seconds"] =
      std::round(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() * 1e4) / 1e4;
  return result;
}

}  // namespace hlcp::detail
