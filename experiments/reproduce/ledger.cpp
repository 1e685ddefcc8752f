#include "experiments/reproduce/ledger.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/draft/settle.hpp"
#include "proofs_check/prove/record.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

void add_checks(const CaseRun& run, const ClaimReport& report, LedgerEntry& entry) {
  if (!within(run.interval().assumptions, entry.claim->waives)) {
    entry.violated_outside += report.violated;
    return;
  }
  ClaimReport& sum = entry.checks;
  for (const auto count : {&ClaimReport::held, &ClaimReport::violated, &ClaimReport::undecided,
                           &ClaimReport::not_applicable, &ClaimReport::confirmed}) {
    sum.*count += report.*count;
  }
  if (report.smallest_margin &&
      (!sum.smallest_margin || to_double(*report.smallest_margin) < to_double(*sum.smallest_margin))) {
    sum.smallest_margin = report.smallest_margin;
    sum.smallest_margin_at = report.smallest_margin_at;
    entry.tightest_case = run.name;
  }
  if (const auto own = run.moving_margins.find(report.id);
      own != run.moving_margins.end() &&
      (!entry.moving_margin || to_double(own->second.value) < to_double(entry.moving_margin->value))) {
    entry.moving_margin = own->second;
    entry.tightest_moving_case = run.name;
  }
  if (report.first_violation && !sum.first_violation) {
    sum.first_violation = report.first_violation;
    entry.decision = {Verdict::refuted,
                      "interval run",
                      fmt::format("fails at step {} of {}", *report.first_violation, run.name),
                      {},
                      run.witnesses.at(report.id)};
  }
}

void judge_by_runs(LedgerEntry& entry, const std::vector<CaseRun>& cases) {
  const Claim& claim = *entry.claim;
  for (const CaseRun& run : cases) {
    const auto& reports = run.interval().claims;
    const auto report = std::ranges::find(reports, claim.id, &ClaimReport::id);
    if (report != reports.end()) add_checks(run, *report, entry);
  }
  const Stress stress = entry.stress.value_or(Stress());
  const std::size_t held = entry.checks.held + stress.held;
  const std::size_t undecided = entry.checks.undecided + stress.undecided;
  if (entry.checks.violated > 0) return;
  if (stress.violated > 0) {
    entry.decision = {
        Verdict::refuted, "interval run", "fails in one step from " + stress.state, {}, stress.witness};
  } else if (held > 0 && undecided == 0) {
    entry.decision = {Verdict::checked, "interval runs", "held in " + counted(held, "check")};
  } else {
    entry.decision = {Verdict::undecided, "interval runs",
                      undecided == 0 ? "no run and no stressed step met its assumptions"
                                     : counted(undecided, "check was", "checks were") + " undecided"};
  }
}

void add_proof(LedgerEntry& entry, const Decision& proof) {
  entry.decision.refuted_constant = proof.refuted_constant;
  if (proof.verdict == Verdict::refuted && entry.decision.verdict == Verdict::refuted) return;
  if (proof.verdict == Verdict::undecided) {
    if (entry.claim->has_proof() || entry.decision.verdict != Verdict::refuted)
      entry.decision.detail += "; " + proof.detail;
    return;
  }
  if (entry.decision.verdict == Verdict::refuted)
    throw std::logic_error(entry.claim->id + " has both a proof and a counterexample");
  entry.decision = proof;
}

}  // namespace

const LedgerEntry* Ledger::find(std::string_view id) const {
  const auto found =
      std::ranges::find_if(entries, [&](const LedgerEntry& entry) { return entry.claim->id == id; });
  return found == entries.end() ? nullptr : &*found;
}

std::size_t Ledger::count(Verdict verdict) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      entries, [&](const LedgerEntry& entry) { return entry.decision.verdict == verdict; }));
}

std::vector<std::string> Ledger::unrepaired() const {
  std::vector<std::string> ids;
  for (const LedgerEntry& entry : entries) {
    const LedgerEntry* repair = find(entry.claim->id + ".repaired");
    if (entry.decision.verdict == Verdict::refuted && (repair == nullptr || is_vacuous(repair->decision)))
      ids.push_back(entry.claim->id);
  }
  return ids;
}

std::vector<std::string> Ledger::failed_runs() const {
  std::vector<std::string> names;
  for (const CaseRun& run : cases) {
    if (file->standing.has_method && within(run.interval().assumptions) &&
        run.interval().status == RunStatus::left_interior)
      names.push_back(run.name);
  }
  return names;
}

Ledger build_ledger(ClaimsFile& file, const std::filesystem::path& folder) {
  Ledger ledger{&file};
  const std::vector<Case> cases = cases_of(file);
  ViolationLog log(folder);
  ProverOptions options;
  // Each claim of a built-in file is settled quickly, and a slow machine must not change its evidence.
  if (is_built_in(file)) options.seconds *= 12;
  Settlements& decisions = ledger.settlements = settle_claims(file, options);
  record_settlements(file, decisions, folder);
  std::map<std::string, Stress> stress;
  ledger.cases.resize(cases.size());
  parallel_for(cases.size() + 1, [&](std::size_t i) {
    if (i == 0) {
      stress = stress_claims(file, decisions, log);
    } else {
      ledger.cases[i - 1] = run_case(cases[i - 1], file, decisions, log);
    }
  });
  auto [improvement, constants] = try_longer_step(file, cases, folder, log);
  ledger.improvement = std::move(improvement);
  ledger.constants = constants;
  log.commit();
  for (const Claim& claim : file.claims) {
    LedgerEntry& entry = ledger.entries.emplace_back(LedgerEntry{.claim = &claim, .checks = {claim.id}});
    if (stress.contains(claim.id)) entry.stress = stress.at(claim.id);
    if (claim.scope == Scope::scalar || !claim.ambiguities.empty() || claim.is_open()) {
      entry.decision = decisions.at(claim.id);
    } else {
      judge_by_runs(entry, ledger.cases);
      add_proof(entry, decisions.at(claim.id));
    }
  }
  return ledger;
}

}  // namespace hlcp::detail
