#pragma once

// Steps and starts that Witness.v shows to exist.

#include "proofs_check/coq/argument.hpp"
#include "proofs_check/coq/model.hpp"
#include "proofs_check/steps/survey.hpp"

namespace hlcp::detail::coq {

/// That the rule fails at a step near the trial's. The theorem has its name, its comment and its statement.
/// Throws Unexportable if no such step is found.
Exported export_broken(const Model& model, const Algorithm& algorithm, Theorem theorem,
                       const Implication& rule, const Trial& trial);

/// That some start on the central path meets the assumptions of the theorem with that name, whose module has
/// `plan`. The proof goes into that module. Nothing if no such start is found.
Exported export_start(const Model& model, const Algorithm& algorithm, const std::string& name,
                      const Assertions& assumed, Module& module);

}  // namespace hlcp::detail::coq
