#pragma once

#include "proofs_check/claims/claims.hpp"
#include "proofs_check/claims/verdict.hpp"
#include "proofs_check/prove/obligation.hpp"

namespace hlcp::detail {

inline constexpr double default_time_limit = 10;

/// "For all real values of the variables that meet the hypotheses, the conclusion holds." It also says
/// that each hypothesis is defined where those before it hold, and the conclusion where they all do.
struct Statement {
  std::vector<std::string> variables;
  Condition hypotheses;
  Condition conclusion;
};

/// A scalar claim's ranges come first among its hypotheses.
Statement statement_of(const Claim& claim);

/// `proved`, `refuted` with a confirmed point, or `undecided` with what is left after that many seconds.
Decision prove(const Statement& statement, double seconds = default_time_limit);

/// Whether it is proved that nothing meets the hypotheses, which must be defined.
bool is_vacuous(const Statement& statement);

}  // namespace hlcp::detail
