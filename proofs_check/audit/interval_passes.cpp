#include "proofs_check/audit/interval_passes.hpp"

#include <fmt/core.h>

#include "proofs_check/audit/step_judge.hpp"

namespace hlcp::detail {
namespace {

constexpr std::array<long, 2> wide_bits{256, 640};

bool has_equation(const Claim& claim) {
  return std::ranges::count(claim.check, Relation::equal, &Comparison::relation) != 0;
}

/// Whether more precision could decide a check. It cannot decide an equation that is a theorem.
bool deserves_retry(const Subject& subject, const Claim& claim, const AnyJudgement& judgement) {
  if (check_of(judgement) != Check::undecided) return false;
  const bool applies = std::visit([](const auto& own) { return own.finding.lhs != nullptr; }, judgement);
  return !(applies && has_equation(claim) && subject.is_theorem(claim));
}

/// One run. It takes the checks that it decides off the agenda.
template <Enclosure I>
Ending pass(const Subject& subject, Agenda& agenda, StepFeed* feed, const TakeJudgement& take) {
  const Agenda wanted = std::exchange(agenda, Agenda(subject.claims.size()));
  StepJudge<I> judge(subject);
  const Outcome<I> outcome =
      run<I>(subject.setup, subject.start, [&](const Step<I>& step, const StepFacts& facts) {
        if (feed != nullptr) feed->show(step, facts.number, facts.sign_from_certificate);
        judge.load(step, facts);
        for (std::size_t c = 0; c < subject.claims.size(); ++c) {
          if (!judge.concerns(c) || !wanted.contains(c, facts.number)) continue;
          const AnyJudgement judgement = judge.judge(c);
          if (std::same_as<I, Interval> && deserves_retry(subject, *subject.claims[c], judgement)) {
            agenda.add(c, facts.number);
          } else {
            take(c, facts.number, judgement);
          }
        }
        return wanted.goes_past(facts.number) && subject.listeners.want_more();
      });
  wanted.for_each_after(outcome.last_step, [&](std::size_t c, std::size_t step) { agenda.add(c, step); });
  if (const auto from = wanted.all_from(); from && outcome.status == RunStatus::breakdown)
    agenda.add_all_from(std::max(*from, outcome.last_step + 1));
  return ending_of(outcome);
}

IntervalPasses climb(const Subject& subject, Agenda agenda, StepFeed* feed, const TakeJudgement& take) {
  Ending furthest = pass<Interval>(subject, agenda, feed, take);
  long highest = 53;
  for (const long bits : wide_bits) {
    if (!agenda.goes_past(0) || !subject.listeners.want_more()) break;
    if (subject.listeners.progress)
      subject.listeners.progress(fmt::format("retrying with {}-bit intervals", bits));
    const WorkingPrecision precision(bits);
    highest = bits;
    const bool is_whole = agenda.all_from().has_value();
    Ending ending = pass<WideInterval>(subject, agenda, feed, take);
    const bool broke_down = ending.status == RunStatus::breakdown;
    if (is_whole && ending.last_step >= furthest.last_step) furthest = std::move(ending);
    if (!broke_down) break;
  }
  return {std::move(furthest), highest, std::move(agenda)};
}

}  // namespace

IntervalPasses check_whole_run(const Subject& subject, StepFeed& feed, const TakeJudgement& take) {
  Agenda agenda(subject.claims.size());
  agenda.add_all_from(1);
  return climb(subject, std::move(agenda), &feed, take);
}

IntervalPasses check_agenda(const Subject& subject, Agenda agenda, const TakeJudgement& take) {
  return climb(subject, std::move(agenda), nullptr, take);
}

}  // namespace hlcp::detail
