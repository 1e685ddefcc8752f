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
Semidefiniteness decide_semidefinite(const Matrix& Q);

}  // namespace hlcp::detail
