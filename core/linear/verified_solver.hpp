#pragma once

#include <memory>
#include <optional>

#include "core/linear/verified_residual.hpp"

namespace hlcp::detail {

/// Bounds solutions of systems with K = N diag(y) + M diag(x), for the exact M and N and for every x and y
/// in given intervals. It is dense, and asks nothing of the pair.
///
/// With an approximate inverse R and E = I - R K, the bound ||E|| <= α < 1 proves K nonsingular, and
/// c = R v + E c then gives |c| <= |R v| + |E| e ||R v|| / (1 - α), in the maximum norm.
class VerifiedSolver {
 public:
  VerifiedSolver(const Matrix& M, const Matrix& N);
  VerifiedSolver(const VerifiedSolver&) = delete;
  VerifiedSolver& operator=(const VerifiedSolver&) = delete;
  ~VerifiedSolver();

  /// Whether every such K was proved nonsingular. The bounds below need that.
  bool prepare(const Intervals& x, const Intervals& y);
  /// Bounds |c| where K c = v, given |v|.
  [[nodiscard]] Doubles bound(const Doubles& v) const;
  /// Bounds |c| where K c = N w + v, given |w| and |v|.
  [[nodiscard]] Doubles bound(const Doubles& w, const Doubles& v) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hlcp::detail
