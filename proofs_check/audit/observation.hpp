#pragma once

#include <map>

#include "proofs_check/audit/step_feed.hpp"
#include "proofs_check/audit/tally.hpp"

namespace hlcp::detail {

/// Violations that floating point has seen, and that await interval arithmetic.
class Suspects {
 public:
  Suspects(const Subject& subject, Tally& tally, AuditStatistics& statistics)
      : subject_(subject), tally_(tally), statistics_(statistics) {}

  /// Takes a judgement in floating point.
  void observe(std::size_t claim, std::size_t step, const AnyJudgement& judgement);
  void note_margin(std::size_t claim, std::size_t step, const AnyJudgement& judgement) {
    tally_.note_margin(claim, step, judgement);
  }
  /// Takes the last word of interval arithmetic on a suspect.
  void settle(std::size_t claim, std::size_t step, const AnyJudgement& judgement);
  /// Runs in intervals for the suspected steps. What that does not reach is counted as observed.
  void close();

 private:
  const Subject& subject_;
  Tally& tally_;
  AuditStatistics& statistics_;
  /// By step and claim.
  std::map<std::pair<std::size_t, std::size_t>, Sides> sides_;
};

/// Runs in double or quad, and judges each check with an allowance for rounding.
Ending observe_run(const Subject& subject, StepFeed& feed, Suspects& suspects);

}  // namespace hlcp::detail
