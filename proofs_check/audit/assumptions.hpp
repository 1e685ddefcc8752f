#pragma once

#include "core/method/setup.hpp"
#include "hlcp/audit.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// Which standing assumptions a run meets. Each holds only if that is proved.
std::vector<Assumption> check_assumptions(const Standing& standing, const Setup& setup);

/// Whether all hold, apart from the waived ones.
bool within(const std::vector<Assumption>& assumptions, const std::vector<std::string>& waived = {});

/// Whether it is proved that the pair is in the standing class, at the run's own kappa.
bool is_in_class(const Standing& standing, const Setup& setup);

/// Whether the run has a start, takes the standing steps formula for formula, and is proved to meet what the
/// model of a step takes for granted about the parameters and about delta.
bool fits_step_model(const Standing& standing, const Setup& setup);

/// Whether a proof that `uses` those assumptions speaks of this very run. Each is evaluated at the run's own
/// parameters, and one that is not known here counts as false.
bool proof_applies(const Standing& standing, const Setup& setup, const std::set<std::string>& uses);

/// A run that begins at a later stage has no mu0.
bool names_mu0(const Condition& condition);

/// Whether a condition is proved at the exact start. False if it names more than the start has.
bool holds_at_start(const Condition& condition, const Setup& setup, const Start& start);

}  // namespace hlcp::detail
