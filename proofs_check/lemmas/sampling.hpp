#pragma once

#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// Whether the statement clearly fails at one of some seeded points, in floating point. It proves nothing,
/// but spares the prover most false guesses.
bool fails_at_a_sample(const Statement& statement);

}  // namespace hlcp::detail
