#include "proofs_check/audit/observation.hpp"

#include <fmt/core.h>

#include "proofs_check/audit/interval_passes.hpp"
#include "proofs_check/audit/step_judge.hpp"
#include "proofs_check/prove/support/plural.hpp"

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

/// Judges steps in quad. Wide intervals are slow, so they get only the checks that double intervals do not
/// see to hold, and at the end the step at which each claim came closest.
class QuadScreen {
 public:
  QuadScreen(const Subject& subject, StepFeed& feed, Suspects& suspects)
      : feed_(feed), suspects_(suspects), coarse_(subject), fine_(subject), closest_(subject.claims.size()) {}

  void observe(const Step<Quad>& step, const StepFacts& facts) {
    coarse_.load(step, facts);
    feed_.show(step, facts.number, facts.sign_from_certificate || coarse_.settled_sign());
    std::shared_ptr<const Kept> kept;
    bool is_loaded = false;
    for (std::size_t c = 0; c < closest_.size(); ++c) {
      if (!coarse_.concerns(c)) continue;
      const AnyJudgement any = coarse_.judge(c);
      const auto* const seen = std::get_if<Judgement<Interval>>(&any);
      if (seen == nullptr || (seen->check != Check::held && seen->check != Check::not_applicable)) {
        if (!std::exchange(is_loaded, true)) fine_.load(step, facts);
        suspects_.observe(c, facts.number, fine_.judge(c));
        continue;
      }
      suspects_.observe(c, facts.number, Judgement<Interval>{seen->check});
      const double margin = approximate(seen->finding.margin);
      if (seen->finding.lhs == nullptr || std::isnan(margin)) continue;
      if (closest_[c].kept && margin >= closest_[c].margin) continue;
      if (!kept) kept = std::make_shared<const Kept>(Kept{step, facts});
      closest_[c] = {margin, kept};
    }
  }

  void note_margins() {
    for (std::size_t c = 0; c < closest_.size(); ++c) {
      const std::shared_ptr<const Kept>& kept = closest_[c].kept;
      if (!kept) continue;
      fine_.load(kept->step, kept->facts);
      suspects_.note_margin(c, kept->facts.number, fine_.judge(c));
    }
  }

 private:
  struct Kept {
    Step<Quad> step;
    StepFacts facts;
  };
  struct Closest {
    double margin = 0;
    std::shared_ptr<const Kept> kept;
  };

  StepFeed& feed_;
  Suspects& suspects_;
  StepJudge<Interval> coarse_;
  StepJudge<WideInterval> fine_;
  std::vector<Closest> closest_;
};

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
        fmt::format("re-examining {} in interval arithmetic", counted(sides_.size(), "suspected violation")));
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
  // That listener gets the sides of every check, to all their digits.
  if (subject.listeners.held) return observe<Quad, WideInterval>(subject, feed, suspects);
  QuadScreen screen(subject, feed, suspects);
  Ending ending =
      ending_of(run<Quad>(subject.setup, subject.start, [&](const Step<Quad>& step, const StepFacts& facts) {
        screen.observe(step, facts);
        return true;
      }));
  screen.note_margins();
  return ending;
}

}  // namespace hlcp::detail
