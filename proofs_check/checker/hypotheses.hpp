#pragma once

// What a claim assumes, and what shows that something meets that, or that nothing does.

#include <functional>

#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// The standing assumptions about the parameters that have those names.
Condition standing_on_parameters(const Standing& standing,
                                 const std::function<bool(const std::string&)>& is_wanted);

/// The standing conditions under which a claim about steps or runs is made: those that it does not waive,
/// with the file's kappa only if its proof `uses` that. Conditions on v and delta at the start belong to a
/// claim about runs alone. The class and the method are not among them. Empty if one of them has a second
/// reading.
std::optional<Condition> standing_hypotheses(const Standing& standing, const Claim& claim,
                                             const std::set<std::string>& uses);

/// That no point meets the ranges and the assumptions of a scalar claim.
Statement vacuity_of(const Claim& claim);

/// For each stage that a step claim speaks of, or for the start of a run: statements of which each implies
/// that nothing there meets the claim's assumptions and those standing `hypotheses`.
std::vector<std::vector<Statement>> vacuity_of(const Standing& standing, const Claim& claim,
                                               const Condition& hypotheses);

/// Whether the point is proved to meet the ranges and the assumptions of a scalar claim.
bool is_example(const Claim& claim, const Valuation& point);

}  // namespace hlcp::detail
