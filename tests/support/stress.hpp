#pragma once

#include <concepts>

#include "proofs_check/steps/stress.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {

/// Claims whose ids begin with "false" must be violated, by a witness that replays, and no others.
/// `check_more` gets each claim's result, whether it is false, and the replay.
template <std::invocable<const detail::Stress&, bool, const detail::Json&> Check>
void check_stress_by_ids(const detail::ClaimsFile& file, const Check& check_more) {
  using namespace detail;
  const Scratch scratch;
  ViolationLog log(scratch / "out");
  const auto results = stress_claims(file, decide_claims(file), log);
  REQUIRE(results.size() == file.claims.size());
  for (const auto& [id, stress] : results) {
    INFO(id << " at " << stress.state);
    const bool is_false = id.starts_with("false");
    CHECK((stress.violated > 0) == is_false);
    const Json replay = hlcp("audit --json " + stress.witness.string()).json();
    CHECK(claim_in(replay, id)[is_false ? "violated" : "held"] == 1);
    check_more(stress, is_false, replay);
  }
}

}  // namespace hlcp::test
