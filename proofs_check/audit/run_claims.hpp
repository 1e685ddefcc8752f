#pragma once

// Claims about a whole run. They speak of one that converged, and that began with the first stage.

#include "proofs_check/audit/observation.hpp"

namespace hlcp::detail {

/// After an interval run. What is undecided gets a second run, in wide intervals.
void settle_run_claims(const Subject& subject, const Ending& ending, Tally& tally);

/// After a run in floating point. What seems violated gets a run in intervals.
void observe_run_claims(const Subject& subject, const Ending& ending, Suspects& suspects);

}  // namespace hlcp::detail
