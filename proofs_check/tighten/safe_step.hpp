#pragma once

#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

struct SafeStep {
  /// It has passed the same check that `verify` makes.
  std::optional<Certificate> certificate;
  /// Why there is none.
  std::string reason{};
};

/// Proves as large a c as it can.
SafeStep prove_safe_step(const std::string& direction, const Expr& tau, std::size_t min_n);

/// The tau, in hundredths, that promises the largest c.
Rational best_tau(const std::string& direction, std::size_t min_n);

}  // namespace hlcp::detail
