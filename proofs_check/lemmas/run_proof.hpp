#pragma once

#include "proofs_check/lemmas/sketch.hpp"

namespace hlcp::detail {

/// The quest's claim about runs with an induction. Unless the claim gives invariants, they are the
/// neighbourhoods of the start and of each later stage. Nothing if none is found.
std::optional<Claim> with_induction(Quest& quest);

}  // namespace hlcp::detail
