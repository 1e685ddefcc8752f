#include <fmt/format.h>

#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "core/parallel.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "experiments/cli/findings.hpp"
#include "experiments/reproduce/figures.hpp"
#include "experiments/suites/digest.hpp"
#include "experiments/suites/runner.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/coq/folder.hpp"

namespace hlcp::detail {
namespace {

void print_claims(const Ledger& ledger) {
  if (ledger.entries.empty()) return;
  std::vector<std::vector<std::string>> rows{{"claim", "verdict", "method", "evidence", "closest", ""}};
  for (const LedgerEntry& entry : ledger.entries) {
    rows.push_back({entry.claim->id, std::string(name_of(entry.decision.verdict)), entry.decision.method,
                    evidence_text(entry.decision), closeness_text(entry), entry.decision.detail});
  }
  if (ledger.coq) {
    rows.front().insert(rows.front().end() - 1, "Coq");
    for (std::size_t i = 1; i < rows.size(); ++i)
      rows[i].insert(rows[i].end() - 1, ledger.coq->claims.at(i - 1).checked_state());
  }
  print_table(rows);
  fmt::print("\n\"closest\" is how near single steps from all over the neighbourhood came to equality.\n");
}

void print_readings(const ClaimsFile& file) {
  if (!file.readings.empty()) fmt::print("\nReadings adopted\n");
  for (const auto& [where, text, read] : file.readings)
    print_paragraph(fmt::format("{}: {} {}", where, text, read), "  ");
}

void print_cases(const Ledger& ledger) {
  std::vector<std::vector<std::string>> rows{
      {"steps on", "double", "quad", "interval", "bound", "status", "violations", "assumptions"}};
  if (ledger.improvement) rows.front().push_back("proved theta = " + ledger.improvement->theta());
  for (const CaseRun& run : ledger.cases) {
    std::vector<std::string>& row = rows.emplace_back(1, run.name);
    for (const AuditResult& result : run.results) row.push_back(std::to_string(result.iterations));
    const AuditResult& exact = run.interval();
    row.insert(row.end(),
               {exact.iteration_bound ? std::to_string(*exact.iteration_bound) : "",
                std::string(name_of(exact.status)), std::to_string(total(exact, &ClaimReport::violated)),
                within(exact.assumptions) ? "met" : "not met"});
    if (ledger.improvement && ledger.improvement->runs.contains(run.name))
      row.push_back(std::to_string(ledger.improvement->runs.at(run.name).iterations));
  }
  fmt::print("\n");
  print_table(rows);
}

/// A file's own method gets a few runs in its class. Any other file gets those of the default method.
Suite suite_for(const ClaimsFile& file, const std::string& path) {
  if (!file.has_own_method()) return load_built_in_suite("quick");
  const Algorithm& algorithm = file.standing.algorithm;
  const std::string shared = fmt::format(
      "claims = {}\nfamily = {}\narith = 'double'\n{}", dump(path), dump(random_member(algorithm, 4).family),
      algorithm.text.kappa.empty() ? "" : "kappa = " + dump(algorithm.text.kappa));
  constexpr std::string_view pattern = R"toml(
[[experiment]]
name = "complexity"
about = "The steps of the method against n and eps."
n = [4, 8, 16, 32]
eps = [1e-4, 1e-8]
{0}
[[experiment]]
name = "theta-sweep"
about = "Ever longer steps."
n = 16
theta = ["0.1/sqrt(n)", "0.3/sqrt(n)", "0.6/sqrt(n)", "1/sqrt(n)", "1.5/sqrt(n)", "2/sqrt(n)", "3/sqrt(n)", "3.9/sqrt(n)"]
{0}
)toml";
  return parse_suite({"the experiments of " + file.name, fmt::format(pattern, shared)}, "");
}

}  // namespace

ExitStatus execute(const ReproduceArguments& arguments, bool json) {
  ClaimsFile file = load_claims(arguments.claims);
  if (arguments.kappa) {
    Algorithm& algorithm = file.standing.algorithm;
    if (algorithm.text.problem_class != ProblemClass::p_star)
      throw InputError(fmt::format("--kappa: the claims of {} are not about the class P*(kappa)", file.name));
    algorithm = algorithm.with({.kappa = arguments.kappa});
  }
  file.standing.algorithm.require_kappa();
  const std::filesystem::path folder = arguments.out;
  if (Store(folder).holds_suite())
    throw InputError(arguments.out + ": it holds the results of `hlcp run`; choose another folder");
  if (arguments.coq) {
    coq::require_own_folder(folder / coq_folder);
    coq::require_coq();
  }
  Ledger ledger = build_ledger(file, folder);
  if (arguments.coq) ledger.coq = check_in_coq(ledger, folder / coq_folder);
  run_suite(suite_for(file, arguments.claims), Store(folder / experiments_folder),
            {.jobs = available_cores(), .afresh = true});
  Json figures = new_document();
  for (const Figure& figure : ledger_figures(ledger)) figures["figures"].push_back(json_of(figure));
  write_file(folder / "figures.json", dump(figures) + '\n');
  Json document = json_of(ledger);
  std::error_code ignored;
  const bool is_file = std::filesystem::is_regular_file(arguments.claims, ignored);
  document.update(
      {{"claims_file", is_file ? std::filesystem::absolute(arguments.claims).string() : arguments.claims},
       {"sha256", sha256(file.contents)},
       {"build", provenance()}});
  write_file(folder / "ledger.json", dump(document, 1) + '\n');
  write_report_and_warn(folder);
  if (json) {
    print_json(document);
  } else if (const auto width = terminal_width(); width && !arguments.all) {
    print_pasted(file.all_pasted());
    print_findings(StoredLedger(document), *width);
    fmt::print("\n");
    print_paragraph(
        fmt::format("See report.html and errata.tex in {}. --all prints every row.", arguments.out), "",
        *width);
  } else {
    print_pasted(file.all_pasted());
    print_claims(ledger);
    print_cases(ledger);
    print_readings(file);
    fmt::print("\nConclusion\n");
    for (const std::string& sentence : conclusion(ledger)) print_paragraph(sentence, "  ");
    fmt::print(
        "\nWrote report.html, ledger.json, violations.jsonl, the certificates and the witnesses to {}\n",
        arguments.out);
  }
  const auto& improvement = ledger.improvement;
  if (!ledger.unrepaired().empty() || !ledger.failed_runs().empty() ||
      (improvement && improvement->violations() > 0))
    return violated;
  const bool is_open = ledger.count(Verdict::undecided) > 0 || (improvement && improvement->flaw);
  return is_open || ledger.is_rejected_by_coq() ? no_answer : clean;
}

}  // namespace hlcp::detail
