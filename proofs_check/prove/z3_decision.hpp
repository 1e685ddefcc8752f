#pragma once

#include "proofs_check/prove/obligation.hpp"

namespace hlcp::detail {

struct Z3Answer {
  bool proved = false;
  /// Otherwise perhaps a point at which the obligation seems to fail. Irrational values are rounded.
  Valuation candidate{};
  /// Whether a separate evaluation in exact algebraic numbers confirmed the point before it was rounded.
  bool confirmed = false;
  bool rounded = false;
};

/// Asks Z3's decision procedure for real arithmetic, and returns by the deadline.
Z3Answer ask_z3(const Obligation& obligation, Deadline deadline);

}  // namespace hlcp::detail
