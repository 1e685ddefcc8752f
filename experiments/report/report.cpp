#include "experiments/report/report.hpp"

#include <fmt/format.h>

#include "core/io/atomic_file.hpp"
#include "experiments/report/brackets.hpp"
#include "experiments/report/errata.hpp"
#include "experiments/report/escape.hpp"
#include "experiments/report/ledger_section.hpp"
#include "experiments/report/summary.hpp"
#include "experiments/suites/store.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_shards_named = 100;
constexpr std::array usual_columns{"experiment",
                                   "family",
                                   "file",
                                   "n",
                                   "rank",
                                   "seed",
                                   "arith",
                                   "eps",
                                   "theta",
                                   "tau",
                                   "direction",
                                   "status",
                                   "iterations",
                                   "iteration_bound",
                                   "violations",
                                   "undecided",
                                   "violated_claims",
                                   "monotone",
                                   "within_assumptions",
                                   "gap",
                                   "largest_delta",
                                   "deviation",
                                   "error",
                                   "input_sha256",
                                   "seconds"};

/// Those that the experiments add come before the last.
std::vector<std::string> columns_of(const Json& experiments) {
  std::vector<std::string> columns(usual_columns.begin(), usual_columns.end());
  for (const Json& experiment : experiments) {
    for (const std::string& column : experiment.value("columns", std::vector<std::string>())) {
      if (std::ranges::count(columns, column) == 0) columns.insert(columns.end() - 1, column);
    }
  }
  return columns;
}

std::string csv_row(const std::vector<std::string>& columns, Json fields, const Json& result) {
  fields.update(result);
  if (fields.contains("file")) {
    const Json file = fields["file"];
    fields.update({{"file", file.at("path")}, {"input_sha256", file.at("sha256")}});
  }
  std::vector<std::string> cells;
  for (const std::string& column : columns) {
    Json value = fields.value(column, Json());
    if (value.is_array()) value = fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), " "));
    cells.push_back(value.is_string() ? escape_csv(value.get<std::string>())
                                      : (value.is_null() ? "" : dump(value)));
  }
  return fmt::format("{}\n", fmt::join(cells, ","));
}

/// One pass over a suite's results.
class Merge {
 public:
  Merge(const Store& store, const fs::path& folder, Report& report)
      : manifest_(store.read_manifest()), grid_(manifest_.at("experiments")), report_(report) {
    for (const Json& experiment : grid_.experiments()) {
      if (is_bracket(experiment.at("fixed"))) continue;
      audits_.push_back(experiment.at("name"));
      summaries_.emplace(audits_.back(), experiment);
    }
    const std::vector<std::string> columns = columns_of(grid_.experiments());
    const std::size_t shards = std::max<std::size_t>(manifest_.at("shards").get<std::size_t>(), 1);
    std::set<std::size_t> missing;
    AtomicFile csv(folder / "results.csv");
    AtomicFile log(store.folder() / "violations.jsonl");
    csv.write(fmt::format("{}\n", fmt::join(columns, ",")));
    for (std::size_t run = 0; run < grid_.size(); ++run) {
      const Json description = grid_.describe(run);
      const auto result = store.read(description);
      if (!result) {
        ++report.missing_runs;
        if (shards > 1) missing.insert(run % shards + 1);
        continue;
      }
      csv.write(csv_row(columns, description, *result));
      count(description, *result);
      std::error_code ignored;
      if (const fs::path own = store.log_folder(description) / "violations.jsonl"; fs::exists(own, ignored))
        log.write(read_bytes(own));
    }
    csv.commit();
    log.commit();
    for (const std::size_t shard : missing)
      report.missing_shards.push_back(fmt::format("{}/{}", shard, shards));
  }

  [[nodiscard]] const Json& manifest() const { return manifest_; }

  [[nodiscard]] std::vector<std::string> conclusion() const {
    std::vector<std::string> sentences;
    if (report_.missing_runs > 0) {
      const auto named =
          std::span(report_.missing_shards).first(std::min(report_.missing_shards.size(), max_shards_named));
      sentences.push_back(fmt::format("The suite is incomplete: {} of {} {} missing{}{}.",
                                      report_.missing_runs, counted(grid_.size(), "run"),
                                      report_.missing_runs == 1 ? "is" : "are",
                                      named.empty() ? "" : ", from shard ", fmt::join(named, ", ")));
    }
    std::ranges::copy(brackets_.conclusion(), std::back_inserter(sentences));
    if (audits_.empty()) return sentences;
    sentences.push_back(
        fmt::format("Of {} in the experiments, {} converged{}, and {} ended in an error. "
                    "A claim was violated in {} the standing assumptions, and in {} not.",
                    counted(report_.runs - brackets_.runs(), "run"), converged_,
                    with_bound_ == 0 && converged_ > 0
                        ? ""
                        : fmt::format(", {} of {} within the iteration bound", within_bound_,
                                      with_bound_ == converged_
                                          ? "those"
                                          : "the " + counted(with_bound_, "that has one", "that have one")),
                    errors_, counted(violated_[1], "run that meets", "runs that meet"),
                    counted(violated_[0], "that does", "that do")));
    for (const auto& entry : summaries_)
      std::ranges::copy(entry.second.fits(), std::back_inserter(sentences));
    return sentences;
  }

  void present(Page& page) const {
    brackets_.present(page, grid_.experiments());
    if (audits_.empty()) return;
    page.section("Experiments");
    TextTable overview{"experiments",
                       {{"experiment"},
                        {"runs", Column::Kind::number},
                        {"converged", Column::Kind::number},
                        {"violations", Column::Kind::number}}};
    for (const std::string& name : audits_) overview.rows.push_back(summaries_.at(name).totals());
    page.table(overview);
    Figure figure{"iterations",
                  "Mean steps of the converged runs against their bound.",
                  {"bound", true},
                  {"steps", true}};
    for (const auto& entry : summaries_) entry.second.plot_against_bound(figure);
    Series diagonal{"the bound", Series::Style::dashed};
    for (const Series& series : figure.series) {
      for (const auto& point : series.points) diagonal.points.push_back({point[0], point[0]});
    }
    if (!diagonal.points.empty())
      diagonal.points = {std::ranges::min(diagonal.points), std::ranges::max(diagonal.points)};
    figure.series.insert(figure.series.begin(), diagonal);
    page.figures({figure});
    for (const std::string& name : audits_) summaries_.at(name).present(page);
  }

 private:
  void count(const Json& description, const Json& result) {
    ++report_.runs;
    if (is_bracket(description)) return brackets_.add(description, result);
    summaries_.at(description.at("experiment")).add(description, result);
    errors_ += result.at("status") == "error" ? 1 : 0;
    if (result.value("violations", 0) > 0) ++violated_.at(result.at("within_assumptions") == true ? 1 : 0);
    if (result["status"] != "converged") return;
    ++converged_;
    if (result.at("iteration_bound").is_null()) return;
    ++with_bound_;
    within_bound_ += result.at("iterations") <= result.at("iteration_bound") ? 1 : 0;
  }

  Json manifest_;
  Grid grid_;
  Report& report_;
  /// The names of the experiments that are audits, in order.
  std::vector<std::string> audits_;
  std::map<std::string, ExperimentSummary> summaries_;
  BracketSummary brackets_;
  std::size_t converged_ = 0, with_bound_ = 0, within_bound_ = 0, errors_ = 0;
  /// Runs with a violation, outside and inside the assumptions.
  std::array<std::size_t, 2> violated_{};
};

void add_provenance(Page& page, const Json& build, const std::string& input) {
  page.fold_sections(false);
  page.section("Provenance");
  page.paragraph(fmt::format("hlcp {}, built by {} with {}. {}", build.value("version", ""),
                             build.value("compiler", ""), build.value("flags", ""), input),
                 "note");
  page.paragraph(
      "Each figure is in figures/ as SVG, with its data as CSV. The tables are in tables/ as LaTeX, and each "
      "run is a row of results.csv. Give any command of this report in its folder.",
      "note");
}

Report compose(const fs::path& folder) {
  std::error_code ignored;
  const bool has_ledger = fs::exists(folder / "ledger.json", ignored);
  const Store store(has_ledger ? folder / experiments_folder : folder);
  if (!has_ledger && !store.holds_suite())
    throw InputError(folder.string() + ": it holds no results of `hlcp run` or `hlcp reproduce`");
  Report report;
  Page page(folder);
  const Json ledger = has_ledger ? read_document(folder / "ledger.json") : Json::object();
  if (has_ledger) {
    const StoredLedger stored(ledger);
    report.conclusion = stored.conclusion();
    add_ledger(page, stored, read_document(folder / "figures.json"));
    write_file(folder / "errata.tex", errata_latex(stored));
  }
  Json source = ledger;
  if (store.holds_suite()) {
    const Merge merge(store, folder, report);
    if (!has_ledger) source = merge.manifest();
    if (!has_ledger || report.missing_runs > 0)
      std::ranges::copy(merge.conclusion(), std::back_inserter(report.conclusion));
    merge.present(page);
  }
  add_provenance(page, source.at("build"),
                 fmt::format("The {} has the SHA-256 hash {}.", has_ledger ? "claims file" : "suite",
                             source.value("sha256", "")));
  report.undrawn_figures =
      page.write(has_ledger ? "An audit of " + ledger.value("title", "")
                            : "The suite " + fs::path(source.value("suite", "")).filename().string(),
                 report.conclusion);
  return report;
}

}  // namespace

Report write_report(const fs::path& folder) {
  try {
    return compose(folder);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: a stored document is damaged: {}", folder.string(), error.what()));
  }
}

}  // namespace hlcp::detail
