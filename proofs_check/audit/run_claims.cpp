#include "proofs_check/audit/run_claims.hpp"

#include "proofs_check/audit/checker.hpp"

namespace hlcp::detail {
namespace {

class RunJudge {
 public:
  /// `blur` is the relative error that the ending may have.
  RunJudge(const Subject& subject, const Ending& ending, double blur = 0)
      : checker_(subject),
        applies_(ending.status == RunStatus::converged && subject.setup.plan.first_stage == 0) {
    checker_.set("iterations", static_cast<double>(ending.iterations));
    checker_.set("gap", ending.gap * (1.0 + Exact(WideInterval(plus_minus(blur)))));
    checker_.set("nu", ending.nu);
    checker_.set("residual", ending.residual);
  }

  AnyJudgement operator()(std::size_t claim) {
    return applies_ ? checker_.judge(claim) : Judgement<Exact>{Check::not_applicable};
  }

 private:
  Checker<Exact> checker_;
  bool applies_;
};

/// Runs again without checks. It leaves `judge` as it is if that has a value, or if the run does not
/// converge.
template <Enclosure I>
void prove_ending(const Subject& subject, std::optional<RunJudge>& judge) {
  if (judge) return;
  const Outcome<I> outcome = run<I>(subject.setup, subject.start, [&](const Step<I>&, const StepFacts&) {
    return subject.listeners.want_more();
  });
  if (outcome.status == RunStatus::converged) judge.emplace(subject, ending_of(outcome));
}

}  // namespace

void settle_run_claims(const Subject& subject, const Ending& ending, Tally& tally) {
  RunJudge judge(subject, ending);
  std::optional<RunJudge> wide;
  for (std::size_t c = 0; c < subject.claims.size(); ++c) {
    if (subject.claims[c]->scope != Scope::run) continue;
    const bool is_open = check_of(judge(c)) == Check::undecided;
    if (is_open) prove_ending<WideInterval>(subject, wide);
    tally.settle(c, ending.last_step, is_open && wide ? (*wide)(c) : judge(c));
  }
}

void observe_run_claims(const Subject& subject, const Ending& ending, Suspects& suspects) {
  RunJudge judge(subject, ending, subject.arithmetic == Arithmetic::quad ? 1e-28 : 1e-11);
  std::optional<RunJudge> exact;
  for (std::size_t c = 0; c < subject.claims.size(); ++c) {
    if (subject.claims[c]->scope != Scope::run) continue;
    suspects.observe(c, ending.last_step, judge(c));
    if (check_of(judge(c)) != Check::violated) continue;
    prove_ending<Interval>(subject, exact);
    prove_ending<WideInterval>(subject, exact);
    if (exact) suspects.settle(c, ending.last_step, (*exact)(c));
  }
}

}  // namespace hlcp::detail
