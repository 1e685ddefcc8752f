#pragma once

#include "proofs_check/prove/support/deadline.hpp"
#include "proofs_check/steps/survey.hpp"

namespace hlcp::detail {

/// The n from `least` to `most`.
struct Orders {
  std::size_t least, most;
};

/// Steps that seem to meet a claim's assumptions. They are candidates, for an audit to decide.
struct SearchedStates {
  /// One that seems to violate the claim, if any does.
  std::optional<Trial> breaking{};
  /// The one on which it clearly holds with the least room.
  std::optional<Trial> closest{};
};

/// Runs that many seeded searches over states of up to three groups of equal coordinates. A few sums bind a
/// step, so at an extreme its coordinates take few distinct values.
///
/// A bound that is attained at the centre draws a search there. With `away_from_centre`, room counts in units
/// of delta²/n. At the deadline it gives what it has.
SearchedStates search_states(StepSurvey& survey, Orders orders, int searches, Deadline deadline,
                             bool away_from_centre = false);

}  // namespace hlcp::detail
