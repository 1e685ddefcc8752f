#pragma once

// Theorems about real numbers. Each function takes a theorem that has its name and its comment, and throws
// Unexportable if it cannot give the rest.

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/statement.hpp"
#include "proofs_check/coq/theorem.hpp"

namespace hlcp::detail::coq {

Exported export_proved(Theorem theorem, const Statement& statement, const Proof& proof);
Exported export_refuted(Theorem theorem, const Statement& statement, const Valuation& point);
/// That the slope is the derivative, wherever it and the function are defined.
Exported export_derivative(Theorem theorem, const Differentiation& taken);

}  // namespace hlcp::detail::coq
