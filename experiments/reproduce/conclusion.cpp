#include <fmt/format.h>

#include "experiments/reproduce/ledger.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/coq/folder.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

template <std::predicate<const LedgerEntry&> Wanted>
std::vector<std::string> ids_where(const Ledger& ledger, Wanted wanted) {
  std::vector<std::string> ids;
  for (const LedgerEntry& entry : ledger.entries) {
    if (wanted(entry)) ids.push_back(entry.claim->id);
  }
  return ids;
}

std::string listed(const std::vector<std::string>& ids) { return fmt::format("{}", fmt::join(ids, ", ")); }

std::string about_refutations(const Ledger& ledger) {
  const std::vector<std::string> unrepaired = ledger.unrepaired();
  if (!unrepaired.empty())
    return fmt::format("These are false, and have no repair that stands: {}.", listed(unrepaired));
  const auto unproved = ids_where(ledger, [](const LedgerEntry& e) {
    return e.claim->id.ends_with(".repaired") && e.decision.verdict != Verdict::proved &&
           e.decision.verdict != Verdict::refuted;
  });
  if (!unproved.empty())
    return fmt::format("Each refuted claim has a repair, but these are not proved: {}.", listed(unproved));
  const auto on_runs = ids_where(ledger, [](const LedgerEntry& e) {
    return e.decision.verdict == Verdict::refuted && e.claim->scope != Scope::scalar;
  });
  std::string text = "Each refuted claim has a repair that is proved.";
  if (!on_runs.empty())
    text += fmt::format(" Of the refuted claims, {} ({}); the others are formulas.",
                        counted(on_runs.size(), "fails on an actual run", "fail on actual runs"),
                        listed(on_runs));
  return text;
}

std::string about_runs(const Ledger& ledger) {
  std::size_t runs = 0;
  std::size_t inside_bound = 0;
  for (const CaseRun& run : ledger.cases) {
    const AuditResult& result = run.interval();
    if (!within(result.assumptions) || result.status == RunStatus::iteration_limit) continue;
    ++runs;
    inside_bound += result.status == RunStatus::converged &&
                            result.iterations <= result.iteration_bound.value_or(result.iterations)
                        ? 1
                        : 0;
  }
  if (runs == 0) return "None of the whole runs meets the standing assumptions.";
  return fmt::format("Of the {} the standing assumptions, {} proved to converge{}.",
                     counted(runs, "whole run that meets", "whole runs that meet"),
                     counted(inside_bound, "is", "are"),
                     ledger.file->standing.algorithm.bound ? " within the iteration bound" : "");
}

std::string about_improvement(const Ledger& ledger, const Improvement& improvement) {
  if (improvement.flaw)
    return fmt::format("The certificate for a longer step was rejected: {}.", *improvement.flaw);
  double before = 0;
  double after = 0;
  for (const CaseRun& run : ledger.cases) {
    if (!improvement.runs.contains(run.name) || run.interval().status != RunStatus::converged ||
        !within(run.interval().assumptions))
      continue;
    before += static_cast<double>(run.interval().iterations);
    after += static_cast<double>(improvement.runs.at(run.name).iterations);
  }
  std::string theorem = fmt::format("The step theta = {} is proved safe for all n >= {}.",
                                    improvement.theta(), improvement.certificate.min_n);
  if (after == 0) return theorem;
  const std::string share = before > 5 * after ? fmt::format("1/{:.0f}", before / after)
                                               : fmt::format("{:.0f}%", 100 * after / before);
  return fmt::format("{} The same runs then take {} of the steps, with {} of that theorem.", theorem, share,
                     counted(improvement.violations(), "violation"));
}

std::string about_refuted_step(const StepConstants& constants) {
  const std::string& rule = constants.broken_rule;
  if (constants.none_is_safe)
    return fmt::format("No theta = c/sqrt(n) {} for all n.", rule.empty() ? "is safe" : "leads " + rule);
  const std::string own =
      constants.stated >= constants.refuted
          ? fmt::format(", and the file's own c = {:.4g} is at least as large", *constants.stated)
          : "";
  return fmt::format("At n = {}, theta = {:.4g}/sqrt(n) {}{}.", constants.refuted_at_n,
                     constants.refuted.value(), rule.empty() ? "is not safe" : "does not lead " + rule, own);
}

std::string about_coq(const CoqCheck& check) {
  std::vector<std::string> left_out;
  std::vector<std::string> rejected;
  for (const auto* outcomes : {&check.claims, &check.safe_step}) {
    for (const coq::Outcome& outcome : *outcomes) {
      if (!outcome.is_checked) (outcome.is_exported() ? rejected : left_out).push_back(outcome.id);
    }
  }
  std::string text = fmt::format("Coq accepted {} of the {}{}.",
                                 std::ranges::count_if(check.claims, &coq::Outcome::is_checked),
                                 counted(check.claims.size(), "verdict"),
                                 check.accepted_safe_step() ? ", and the theorem on the longer step" : "");
  if (!left_out.empty()) text += fmt::format(" These could not be exported: {}.", listed(left_out));
  if (!check.is_built) {
    text +=
        fmt::format(" It did not accept {}; see {}/{}.",
                    rejected.empty() ? "the whole project" : listed(rejected), coq_folder, coq::build_log);
  }
  return text;
}

}  // namespace

std::vector<std::string> conclusion(const Ledger& ledger) {
  const auto with_verdict = [&](Verdict verdict) {
    return ids_where(ledger, [=](const LedgerEntry& e) { return e.decision.verdict == verdict; });
  };
  std::vector<std::string> sentences;
  const auto vacuous = ids_where(ledger, [](const LedgerEntry& e) { return is_vacuous(e.decision); });
  if (ledger.entries.empty()) {
    sentences.emplace_back("The file makes no claims.");
  } else if (!vacuous.empty()) {
    sentences.push_back(
        fmt::format("These say nothing, because nothing meets their assumptions: {}.", listed(vacuous)));
  } else if (std::ranges::any_of(ledger.entries, [](const LedgerEntry& e) {
               return e.claim->scope == Scope::run && may_be_vacuous(e.decision);
             })) {
    sentences.emplace_back("A theorem is proved, but it is not shown to say anything.");
  } else if (ledger.failed_runs().empty() && ledger.unrepaired().empty() &&
             ledger.count(Verdict::undecided) == 0 && !ledger.is_rejected_by_coq()) {
    const bool repaired = ledger.count(Verdict::refuted) > 0;
    if (const auto checked = with_verdict(Verdict::checked); checked.empty()) {
      sentences.emplace_back(repaired ? "The claims stand once some lines are repaired."
                                      : "The claims stand.");
    } else {
      sentences.push_back(fmt::format("{}, but these claims are only checked, not proved: {}.",
                                      repaired ? "Every false line has a repair" : "Nothing was refuted",
                                      listed(checked)));
    }
  }
  if (!ledger.entries.empty())
    sentences.push_back(fmt::format(
        "Of {}, {} proved, {} refuted, {} no proof here, and {} undecided.",
        counted(ledger.entries.size(), "claim"), counted(ledger.count(Verdict::proved), "is", "are"),
        counted(ledger.count(Verdict::refuted), "is", "are"),
        counted(ledger.count(Verdict::checked), "held on every run but has", "held on every run but have"),
        counted(ledger.count(Verdict::undecided), "is", "are")));
  if (const auto open = ids_where(ledger, [](const LedgerEntry& e) { return may_be_vacuous(e.decision); });
      !open.empty())
    sentences.push_back(fmt::format("No example was found that meets the assumptions of {}.", listed(open)));
  if (const auto weaker =
          ids_where(ledger, [](const LedgerEntry& e) { return e.decision.evidence == Evidence::solvers; });
      !weaker.empty()) {
    sentences.push_back(
        fmt::format("These rest on two solvers that agree, and have no certificate: {}.", listed(weaker)));
  }
  if (ledger.count(Verdict::refuted) > 0) sentences.push_back(about_refutations(ledger));
  if (const auto open = with_verdict(Verdict::undecided); !open.empty())
    sentences.push_back(fmt::format("Undecided: {}.", listed(open)));
  if (ledger.coq) sentences.push_back(about_coq(*ledger.coq));

  sentences.push_back(about_runs(ledger));
  if (const auto failed = ledger.failed_runs(); !failed.empty())
    sentences.push_back(
        fmt::format("The method as stated fails: it is proved to leave the interior on {}.", listed(failed)));
  if (ledger.improvement) sentences.push_back(about_improvement(ledger, *ledger.improvement));
  if (ledger.constants && ledger.constants->refuted)
    sentences.push_back(about_refuted_step(*ledger.constants));
  return sentences;
}

std::string closeness_text(const LedgerEntry& entry) {
  const auto& stress = entry.stress;
  if (!stress || std::isinf(stress->gap) || entry.decision.verdict == Verdict::refuted) return "";
  return stress->closeness ? fmt::format("{:.2f}%", std::floor(1e4 * *stress->closeness) / 100)
                           : fmt::format("gap {:.2g}", stress->gap);
}

}  // namespace hlcp::detail
