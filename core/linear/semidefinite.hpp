#pragma once

#include <optional>

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

struct Semidefiniteness {
  /// Empty if it was not settled.
  std::optional<bool> holds;
  /// If it fails, a vector u with u'Q u < 0.
  RationalVector witness{};
};

/// Decides whether an exact symmetric matrix Q is positive semidefinite. Either answer is a theorem.
/// Unless `thorough`, it leaves open what only an exact elimination would settle.
Semidefiniteness decide_semidefinite(const Matrix& Q, bool thorough = true);

}  // namespace hlcp::detail
