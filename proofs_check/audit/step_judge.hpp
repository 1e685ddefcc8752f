#pragma once

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/checker.hpp"

namespace hlcp::detail {

/// Judges the step claims on the steps of one run, in E. At the first step exact arithmetic helps.
template <Enclosure E>
class StepJudge {
 public:
  explicit StepJudge(const Subject& subject) : subject_(subject), checker_(subject) {}

  template <Scalar T>
  void load(const Step<T>& step, const StepFacts& facts) {
    checker_.load(step);
    stage_ = &subject_.setup.stages()[step.stage];
    is_first_ = facts.number == subject_.setup.plan.first_stage + 1;
    on_centre_.reset();
    if (facts.on_centre) on_centre_.emplace(subject_).load(step_on_centre(subject_.setup, subject_.start));
  }

  /// Whether a claim speaks of the step that is loaded.
  [[nodiscard]] bool concerns(std::size_t claim) const {
    return subject_.claims[claim]->scope == Scope::step && subject_.claims[claim]->covers(*stage_);
  }

  /// The exact first step of a run whose arithmetic proves, or else what its own values give.
  AnyJudgement judge(std::size_t claim) {
    if (subject_.setup.plan.first_stage != 0 &&
        (names_mu0(subject_.claims[claim]->assume) || names_mu0(subject_.claims[claim]->check)))
      return Judgement<E>{Check::not_applicable};
    if (on_centre_) {
      Judgement<Exact> exact = with_start(*on_centre_, claim);
      if (exact.check == Check::held || subject_.arithmetic == Arithmetic::interval) return exact;
    }
    return is_first_ ? with_start(checker_, claim) : checker_.judge(claim);
  }

  /// Whether a floating-point step needed the certificate of monotonicity for the sign of dxdy.
  [[nodiscard]] bool settled_sign() const { return !on_centre_ && checker_.settled_sign(); }

 private:
  /// What speaks of the start alone is decided exactly.
  template <Enclosure U>
  Judgement<U> with_start(Checker<U>& checker, std::size_t claim) {
    Judgement<U> judgement = checker.judge(claim);
    const auto is_shown = [&](const Condition& condition) {
      return holds_at_start(condition, subject_.setup, subject_.start);
    };
    if (judgement.check == Check::undecided && judgement.finding.lhs == nullptr &&
        is_shown(subject_.claims[claim]->assume))
      judgement = checker.judge_check(claim);
    if (judgement.check == Check::undecided && judgement.finding.lhs != nullptr &&
        is_shown(subject_.claims[claim]->check))
      judgement.check = Check::held;
    return judgement;
  }

  const Subject& subject_;
  Checker<E> checker_;
  std::optional<Checker<Exact>> on_centre_;
  const StageRule* stage_ = nullptr;
  bool is_first_ = false;
};

}  // namespace hlcp::detail
