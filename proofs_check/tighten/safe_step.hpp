#pragma once

#include "proofs_check/prove/support/deadline.hpp"
#include "proofs_check/tighten/certificate.hpp"

namespace hlcp::detail {

struct SafeStep {
  /// It has passed the same check that `verify` makes.
  std::optional<Certificate> certificate;
  /// Why there is none.
  std::string reason{};
};

/// Proves as large a c as it can.
SafeStep prove_safe_step(const Algorithm& algorithm, std::size_t min_n, Deadline deadline = no_deadline);

/// The method with the tau that promises the largest c: in hundredths from 0.3 on, and finer below that.
Algorithm with_best_tau(const Algorithm& algorithm, std::size_t min_n);

}  // namespace hlcp::detail
