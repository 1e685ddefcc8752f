#include "experiments/cli/findings.hpp"

#include <fmt/format.h>

#include "experiments/cli/console.hpp"
#include "experiments/report/escape.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_findings = 16;

/// What to do about a claim that is not proved.
std::string advice_on(const StoredLedger& ledger, const Json& claim) {
  const Json* repair = claim.at("verdict") == "refuted" ? ledger.repair_of(claim) : nullptr;
  if (repair == nullptr) return text_of(claim.at("detail"));
  if (says_nothing(*repair)) return "its repair is vacuous";
  const std::string about = text_of(repair->at("about"));
  return (repair->at("verdict") == "proved" ? "" : "its repair is " + verdict_text(*repair) + ": ") +
         (about.empty() ? "read " + text_of(repair->at("check")) : about);
}

}  // namespace

void print_findings(const StoredLedger& ledger, std::size_t width) {
  print_paragraph(fmt::format("{}", fmt::join(ledger.conclusion(), " ")), "", width);
  StoredLedger::Claims findings = ledger.with_verdict("refuted");
  std::ranges::stable_partition(findings,
                                [&](const Json* claim) { return ledger.repair_of(*claim) == nullptr; });
  for (const char* verdict : {"undecided", "checked"})
    std::ranges::copy(ledger.with_verdict(verdict), std::back_inserter(findings));
  if (findings.empty()) return;
  std::vector<std::vector<std::string>> rows;
  std::size_t widest_id = 0;
  std::size_t widest_verdict = 0;
  for (const Json* claim : std::span(findings).first(std::min(findings.size(), max_findings))) {
    rows.push_back({shortened(id_of(*claim), width / 3), verdict_text(*claim), advice_on(ledger, *claim)});
    widest_id = std::max(widest_id, rows.back()[0].size());
    widest_verdict = std::max(widest_verdict, rows.back()[1].size());
  }
  for (auto& row : rows)
    row[2] = shortened(row[2], width - std::min(width - 10, widest_id + widest_verdict + 5));
  fmt::print("\n");
  print_table(rows);
  if (findings.size() > rows.size()) fmt::print("and {} more\n", findings.size() - rows.size());
}

}  // namespace hlcp::detail
