#pragma once

// Interval runs at rising precision. A check that double intervals leave undecided gets one more run, in wide
// ones; a run that cannot go on gets two.

#include "proofs_check/audit/agenda.hpp"
#include "proofs_check/audit/step_feed.hpp"

namespace hlcp::detail {

struct IntervalPasses {
  /// Of the run that got furthest.
  Ending ending{};
  long precision_bits = 0;
  /// The checks at steps that no run reached.
  Agenda unreached;
};

/// Runs to the end, shows each step to the feed, and gives one judgement of each check.
IntervalPasses check_whole_run(const Subject& subject, StepFeed& feed, const TakeJudgement& take);

/// Runs only as far as the agenda needs, and gives one judgement of each of its checks.
IntervalPasses check_agenda(const Subject& subject, Agenda agenda, const TakeJudgement& take);

}  // namespace hlcp::detail
