#pragma once

#include "core/method/setup.hpp"
#include "hlcp/audit.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Which standing assumptions a run meets. Each holds only if that is proved, except that theta and tau count
/// as the standing ones if the two numbers agree to 60 digits.
std::vector<Assumption> check_assumptions(const Standing& standing, const Setup& setup);

/// Whether all hold, apart from the waived ones.
bool within(const std::vector<Assumption>& assumptions, const std::vector<std::string>& waived = {});

/// Whether a proof that `uses` those assumptions speaks of this very run, with no tolerance.
bool meets_exactly(const Standing& standing, const Setup& setup, const std::vector<Assumption>& assumptions,
                   const std::set<std::string>& uses);

/// A run that begins at a later stage has no mu0.
bool names_mu0(const Condition& condition);

/// Whether a condition is proved at the exact start. False if it names more than the start has.
bool holds_at_start(const Condition& condition, const Setup& setup, const Start& start);

}  // namespace hlcp::detail
