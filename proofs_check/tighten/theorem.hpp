#pragma once

// What it means for a step to be safe, in words and as claims that an audit can check.

#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

/// The method with theta = c/sqrt(n).
Algorithm with_constant(const Algorithm& algorithm, const Rational& c);

/// The claims that each stage of a method keeps to the interior, the domain and its radius, for n >= min_n.
ClaimsFile safe_step_claims(const Algorithm& algorithm, std::size_t min_n);

/// The theorem that a valid certificate proves.
std::string theorem_text(const Certificate& certificate);
/// The same text in parts, which are words and formulas in turn.
std::vector<std::string> theorem_parts(const Certificate& certificate);
ClaimsFile theorem_claims(const Certificate& certificate);

}  // namespace hlcp::detail
