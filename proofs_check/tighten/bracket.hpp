#pragma once

#include "proofs_check/tighten/refutation.hpp"
#include "proofs_check/tighten/safe_step.hpp"

namespace hlcp::detail {

/// The largest safe c in theta = c/sqrt(n), from both sides.
struct Bracket {
  SafeStep proved;
  std::optional<Refutation> refuted;

  [[nodiscard]] bool none_is_safe() const { return refuted && refuted->witness.unsafe_for_every_c; }
};

/// Whether its steps can be searched, and its radius is within the limits.
bool can_be_tightened(const Algorithm& algorithm);

/// Throws InputError for a radius or an order past the limits.
Bracket bracket_safe_step(const Algorithm& algorithm, std::size_t min_n);

/// The method with the options put in, where tau may be "auto". Throws InputError.
Algorithm for_tightening(const Algorithm& algorithm, Overrides overrides, std::size_t min_n);

/// The c of a method whose text says theta = c/sqrt(n).
std::optional<double> stated_c(const Algorithm& algorithm);

}  // namespace hlcp::detail
