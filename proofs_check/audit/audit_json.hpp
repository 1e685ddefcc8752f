#pragma once

#include <nlohmann/json_fwd.hpp>

#include "proofs_check/audit/auditor.hpp"

namespace hlcp::detail {

/// The answer of `hlcp audit --json`.
nlohmann::ordered_json json_of(const Setup& setup, const Audit& audit, Arithmetic arithmetic);
nlohmann::ordered_json json_of(const ClaimReport& report);
/// A line of the trace.
nlohmann::ordered_json json_of(const Step<Real>& step, const Algorithm& algorithm);

std::string_view name_of(StartKind kind);
/// "certified", "refuted" or "unsettled".
std::string_view class_status(const std::optional<bool>& member);

}  // namespace hlcp::detail
