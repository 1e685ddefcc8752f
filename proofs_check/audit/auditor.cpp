#include "proofs_check/audit/auditor.hpp"

#include <fmt/core.h>

#include "core/method/embedding.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/interval_passes.hpp"
#include "proofs_check/audit/run_claims.hpp"
#include "proofs_check/lemmas/find_proof.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

/// A longer run is announced.
constexpr double long_run = 1e7;

Ending check_in_intervals(const Subject& subject, StepFeed& feed, Tally& tally, AuditStatistics& statistics) {
  IntervalPasses passes = check_whole_run(subject, feed, std::bind_front(&Tally::settle, &tally));
  passes.unreached.for_each_after(
      0, [&](std::size_t claim, std::size_t /*step*/) { tally.count_undecided(claim); });
  statistics.precision_bits = passes.precision_bits;
  settle_run_claims(subject, passes.ending, tally);
  return std::move(passes.ending);
}

Ending check_in_floating_point(const Subject& subject, StepFeed& feed, Tally& tally,
                               AuditStatistics& statistics) {
  statistics.precision_bits = subject.arithmetic == Arithmetic::quad ? 113 : 53;
  Suspects suspects(subject, tally, statistics);
  Ending ending = observe_run(subject, feed, suspects);
  observe_run_claims(subject, ending, suspects);
  suspects.close();
  return ending;
}

void report_ending(const Subject& subject, const Ending& ending, AuditResult& result) {
  const Setup& setup = subject.setup;
  result.status = ending.status;
  result.iterations = ending.iterations;
  if (!ending.reason.empty())
    result.notes.push_back(fmt::format("after {}: {}", counted(ending.iterations, "step"), ending.reason));
  result.gap = to_real(ending.gap, subject.arithmetic);
  if (setup.plan.algorithm.text.infeasible_start)
    result.residual = to_real(ending.residual, subject.arithmetic);
  const Answer answer = setup.original ? recover(*setup.original, ending.x, ending.y)
                                       : answer_of(setup.problem, ending.x, ending.y);
  for (const Exact& entry : answer.x) result.x.push_back(to_real(entry, subject.arithmetic));
  for (const Exact& entry : answer.y) result.y.push_back(to_real(entry, subject.arithmetic));
  if (setup.original && ending.status == RunStatus::converged)
    result.artificial_vanished = artificial_vanished(*setup.original, subject.start, ending.x, ending.y);
  if (result.artificial_vanished == false) {
    result.notes.emplace_back(
        "the artificial variable did not vanish, so x and y do not solve the problem; it may have no "
        "solution (try `hlcp solve`), or eps may be too large");
  } else if (answer.objective) {
    result.objective = to_real(*answer.objective, subject.arithmetic);
  }
}

void audit_run(const Subject& subject, const Standing& standing, Audit& audit) {
  if (const auto warning = length_warning(subject.setup); warning && subject.listeners.progress)
    subject.listeners.progress(*warning);
  AuditResult& result = audit.result;
  if (!subject.start.note.empty()) result.notes.push_back(subject.start.note);
  if (std::isinf(subject.setup.expected_iterations))
    result.notes.emplace_back("on the central path this method does not reduce the gap, or the residual");
  StepFeed feed(subject);
  Tally tally(subject, feed);
  const auto check =
      subject.arithmetic == Arithmetic::interval ? check_in_intervals : check_in_floating_point;
  const Ending ending = check(subject, feed, tally, audit.statistics);
  report_ending(subject, ending, result);
  if (const auto& stray = feed.stray(); stray && standing.has_method) {
    const std::vector<StageRule>& stages = subject.setup.stages();
    result.notes.push_back(fmt::format(
        "step {}{} is the first to end outside its radius {:g}, with delta = {:g}", stray->k,
        stages.size() > 1 ? " of the stage " + stages[stray->stage].name : "", stray->radius, stray->delta));
  }
  result.claims = tally.reports();
  audit.moving_margins = tally.moving_margins();
  audit.statistics.factorizations = ending.factorizations;
  audit.statistics.certificate_uses = feed.certificate_uses();
  ClassFinding found = feed.handicap().finding();
  audit.membership = std::move(found.membership);
  result.handicap = found.handicap;
  if (found.handicap > 0) result.monotone = false;
}

std::string why_no_start(const Setup& setup) {
  return fmt::format(
      "{}, and only a monotone problem can be embedded in one that has {}",
      setup.has_no_interior ? "it is proved that there is no strictly feasible point" : "no start was found",
      setup.has_no_interior ? "such a point" : "one");
}

/// A claim with a second reading is not evaluated.
void add_ambiguous(const std::vector<const Claim*>& claims, AuditResult& result) {
  for (auto claim = claims.begin(); claim != claims.end(); ++claim) {
    const auto& ambiguities = (*claim)->ambiguities;
    if (ambiguities.empty()) continue;
    result.claims.insert(
        result.claims.begin() + (claim - claims.begin()),
        {.id = (*claim)->id, .undecided = (*claim)->scope == Scope::step ? result.iterations : 1});
    result.notes.push_back(
        fmt::format("{} is undecided: {}", (*claim)->id, describe_ambiguities(ambiguities)));
  }
}

}  // namespace

std::optional<std::string> length_warning(const Setup& setup) {
  const double iterations = std::min(setup.expected_iterations, static_cast<double>(setup.max_iterations));
  const double steps = iterations * static_cast<double>(setup.stages().size());
  if (!(steps > long_run)) return std::nullopt;
  return fmt::format("this run will take about {:.0f} steps ({:.1f} million)", steps, steps / 1e6);
}

Audit run_audit(const Setup& setup, const ClaimsFile& file, const std::vector<const Claim*>& claims,
                Arithmetic arithmetic, const Listeners& listeners, const Settlements* known) {
  std::vector<const Claim*> unambiguous = claims;
  std::erase_if(unambiguous, [](const Claim* claim) { return !claim->ambiguities.empty(); });
  Audit audit{{.n = setup.problem.q.size(),
               .monotone = setup.monotonicity.monotone,
               .iteration_bound = setup.iteration_bound,
               .assumptions = check_assumptions(file.standing, setup)},
              {},
              setup.membership};
  if (setup.start) {
    std::map<const Claim*, bool> theorems;
    const auto is_theorem = [&](const Claim& claim) {
      if (claim.scope != Scope::step || (known != nullptr && !known->contains(claim.id))) return false;
      const auto [entry, is_new] = theorems.try_emplace(&claim);
      if (is_new) {
        const Settlement proof =
            known != nullptr ? known->at(claim.id) : settle_alone(file, claim, {.strict = true});
        entry->second =
            proof.evidence == Evidence::certificate && proof_applies(file.standing, setup, proof.uses);
      }
      return entry->second;
    };
    audit_run({setup, *setup.start, unambiguous, arithmetic, listeners, is_theorem}, file.standing, audit);
  } else {
    for (const Claim* claim : unambiguous) audit.result.claims.push_back({claim->id});
    audit.result.notes.push_back(why_no_start(setup));
  }
  audit.result.in_class = audit.membership.member;
  add_ambiguous(claims, audit.result);
  return audit;
}

std::size_t total(const AuditResult& result, std::size_t ClaimReport::*count) {
  std::size_t sum = 0;
  for (const ClaimReport& report : result.claims) sum += report.*count;
  return sum;
}

}  // namespace hlcp::detail
