#pragma once

#include "proofs_check/coq/model.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail::coq {

/// The theorem of a valid certificate, and its count if it has one. The model is the certificate's method
/// with its constants, and the theorems have their names and their comments. Throws Unexportable.
Exported export_safe_step(const Model& model, const Certificate& certificate, Theorem safe,
                          std::optional<Theorem> count);

}  // namespace hlcp::detail::coq
