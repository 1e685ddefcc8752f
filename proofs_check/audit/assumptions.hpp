#pragma once

#include "core/method/setup.hpp"
#include "hlcp/audit.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Which standing assumptions a run meets. Each holds only if that is proved, except that theta counts as
/// the standing one if the two numbers agree to 60 digits.
std::vector<Assumption> check_assumptions(const Standing& standing, const Setup& setup);

/// Whether all hold, apart from the waived ones.
bool within(const std::vector<Assumption>& assumptions, const std::vector<std::string>& waived = {});

}  // namespace hlcp::detail
