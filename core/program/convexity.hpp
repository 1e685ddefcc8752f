#pragma once

#include "core/problem/program.hpp"

namespace hlcp::detail {

/// Whether the objective curves the right way: up in a minimization, and down in a maximization.
struct Convexity {
  /// Exactly so. Empty if that was not settled.
  std::optional<bool> holds{};
  /// Whether it is shown to, once the diagonal of Q grows by as much as rounding may have taken from it.
  bool within_noise = false;
  /// If it does not hold: a direction d along which it curves the wrong way.
  RationalVector witness{};
  /// If it holds within noise alone: that growth, as a diagonal matrix, for the program as a minimization.
  Matrix shift{};
};

/// The diagonal matrix of that share of each |Q(j, j)|.
Matrix diagonal_sizes(const Matrix& Q, const Rational& share);

/// A large singular Q is settled exactly only if `thorough`.
Convexity decide_convexity(const Program& program, bool thorough);

}  // namespace hlcp::detail
