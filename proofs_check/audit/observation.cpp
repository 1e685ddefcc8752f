#include "proofs_check/audit/observation.hpp"

#include <fmt/core.h>

#include "proofs_check/audit/interval_passes.hpp"
#include "proofs_check/audit/step_judge.hpp"

namespace hlcp::detail {
namespace {

template <Floating T, Enclosure E>
Ending observe(const Subject& subject, StepFeed& feed, Suspects& suspects) {
  StepJudge<E> judge(subject);
  return ending_of(run<T>(subject.setup, subject.start, [&](const Step<T>& step, const StepFacts& facts) {
    judge.load(step, facts);
    feed.show(step, facts.number, facts.sign_from_certificate || judge.settled_sign());
    for (std::size_t c = 0; c < subject.claims.size(); ++c) {
      if (judge.concerns(c)) suspects.observe(c, facts.number, judge.judge(c));
    }
    return true;
  }));
}

}  // namespace

void Suspects::observe(std::size_t claim, std::size_t step, const AnyJudgement& judgement) {
  tally_.observe(claim, step, judgement);
  if (check_of(judgement) == Check::violated)
    sides_.emplace(std::pair(step, claim), sides_of(judgement, subject_.arithmetic));
}

void Suspects::settle(std::size_t claim, std::size_t step, const AnyJudgement& judgement) {
  const auto suspect = sides_.extract({step, claim});
  if (check_of(judgement) == Check::violated)
    return tally_.count_violation(claim, step, suspect.mapped(), sides_of(judgement, Arithmetic::interval));
  ++statistics_.cleared;
  tally_.count_undecided(claim);
}

void Suspects::close() {
  if (sides_.empty()) return;
  if (subject_.listeners.progress)
    subject_.listeners.progress(
        fmt::format("re-examining {} suspected violations in interval arithmetic", sides_.size()));
  Agenda agenda(subject_.claims.size());
  for (const auto& [place, sides] : sides_) {
    if (subject_.claims[place.second]->scope == Scope::step) agenda.add(place.second, place.first);
  }
  if (agenda.goes_past(0)) {
    Subject exact = subject_;
    exact.arithmetic = Arithmetic::interval;
    const IntervalPasses passes =
        check_agenda(exact, std::move(agenda), std::bind_front(&Suspects::settle, this));
    statistics_.precision_bits = std::max(statistics_.precision_bits, passes.precision_bits);
  }
  for (const auto& [place, sides] : sides_)
    tally_.count_violation(place.second, place.first, sides, std::nullopt);
}

Ending observe_run(const Subject& subject, StepFeed& feed, Suspects& suspects) {
  if (subject.arithmetic != Arithmetic::quad) return observe<double, Interval>(subject, feed, suspects);
  const WorkingPrecision precision(192);
  return observe<Quad, WideInterval>(subject, feed, suspects);
}

}  // namespace hlcp::detail
