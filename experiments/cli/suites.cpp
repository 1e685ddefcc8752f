// The commands run and report.

#include <fmt/format.h>

#include <charconv>

#include "core/parallel.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "experiments/report/report.hpp"
#include "experiments/suites/runner.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

Schedule schedule_of(const RunArguments& arguments) {
  Schedule schedule{arguments.jobs.value_or(available_cores())};
  if (schedule.jobs == 0) throw InputError("--jobs must be at least 1");
  const std::string_view text = arguments.shard;
  const std::size_t slash = std::min(text.find('/'), text.size());
  const auto whole = [](std::string_view digits, std::size_t& value) {
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    return error == std::errc() && end == digits.end() && value >= 1 && value <= 1'000'000;
  };
  if (slash == text.size() || !whole(text.substr(0, slash), schedule.shard) ||
      !whole(text.substr(slash + 1), schedule.shards) || schedule.shard > schedule.shards) {
    throw InputError(fmt::format("--shard must be I/K with I from 1 to K, not '{}'", text));
  }
  return schedule;
}

void add_report(Json& document, const Report& report, const std::filesystem::path& folder) {
  document.update({{"runs", report.runs},
                   {"missing_runs", report.missing_runs},
                   {"missing_shards", report.missing_shards},
                   {"conclusion", report.conclusion},
                   {"results", (folder / "results.csv").string()},
                   {"report", (folder / "report.html").string()}});
}

void print_report(const Report& report, const std::filesystem::path& folder) {
  for (const std::string& sentence : report.conclusion) print_paragraph(sentence);
  fmt::print("Wrote {} and {}\n", (folder / "results.csv").string(), (folder / "report.html").string());
}

}  // namespace

Report write_report_and_warn(const std::filesystem::path& folder) {
  Report report = write_report(folder);
  if (report.undrawn_figures > 0)
    warn(fmt::format("{} could not be drawn; are gnuplot and Graphviz installed?",
                     counted(report.undrawn_figures, "figure")));
  if (!report.missing_shards.empty())
    warn(fmt::format("missing or unfinished shards: {}", fmt::join(report.missing_shards, ", ")));
  return report;
}

ExitStatus execute(const RunArguments& arguments, bool json) {
  const Schedule schedule = schedule_of(arguments);
  const Suite suite = load_suite(arguments.suite);
  const Store store(arguments.out);
  std::error_code ignored;
  if (std::filesystem::exists(store.folder() / "ledger.json", ignored))
    throw InputError(arguments.out + ": it holds the results of `hlcp reproduce`; choose another folder");
  const RunCounts counts = run_suite(suite, store, schedule);
  Json document = new_document();
  document.update({{"performed", counts.performed},
                   {"reused", counts.reused},
                   {"violated", counts.violated},
                   {"unanswered", counts.unanswered}});
  if (!json)
    fmt::print("Performed {}, and found {} finished already.\n", counted(counts.performed, "run"),
               counts.reused);
  if (schedule.shards == 1) {
    const Report report = write_report_and_warn(store.folder());
    add_report(document, report, store.folder());
    if (!json) print_report(report, store.folder());
  } else if (!json) {
    fmt::print("When all shards are done, merge them with: hlcp report {}\n", arguments.out);
  }
  if (json) print_json(document);
  if (counts.violated > 0) return violated;
  return counts.unanswered > 0 ? no_answer : clean;
}

ExitStatus execute(const ReportArguments& arguments, bool json) {
  const Report report = write_report_and_warn(arguments.folder);
  if (json) {
    Json document = new_document();
    add_report(document, report, arguments.folder);
    print_json(document);
  } else {
    print_report(report, arguments.folder);
  }
  return report.missing_runs > 0 ? no_answer : clean;
}

}  // namespace hlcp::detail
