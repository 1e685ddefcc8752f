#pragma once

#include "proofs_check/audit/step_feed.hpp"

namespace hlcp::detail {

/// Counts how the checks ended, keeps each claim's smallest margin, and tells the listeners.
class Tally {
 public:
  Tally(const Subject& subject, const StepFeed& feed);

  /// Takes the last word of interval arithmetic, in an audit in that arithmetic.
  void settle(std::size_t claim, std::size_t step, const AnyJudgement& judgement);
  /// Notes the margin, and counts the check unless it is violated. An undecided check of a theorem is held.
  void observe(std::size_t claim, std::size_t step, const AnyJudgement& judgement);
  /// Steps may come in any order. Of two with one margin, the earlier is kept.
  void note_margin(std::size_t claim, std::size_t step, const AnyJudgement& judgement);
  void count_undecided(std::size_t claim) { ++reports_[claim].undecided; }
  /// `proof` has the sides in interval arithmetic, if that confirmed it.
  void count_violation(std::size_t claim, std::size_t step, const Sides& sides,
                       const std::optional<Sides>& proof);

  [[nodiscard]] const std::vector<ClaimReport>& reports() const { return reports_; }
  [[nodiscard]] std::map<std::string, Margin> moving_margins() const;

 private:
  [[nodiscard]] std::size_t iteration_of(std::size_t step) const;

  const Subject& subject_;
  const StepFeed& feed_;
  std::vector<ClaimReport> reports_;
  /// Each claim's smallest, and its step.
  std::vector<std::pair<double, std::size_t>> margins_;
  /// The same over the steps that move.
  std::vector<std::pair<double, std::size_t>> moving_places_;
  std::vector<std::optional<Margin>> moving_;
};

}  // namespace hlcp::detail
