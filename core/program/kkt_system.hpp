#pragma once

#include "core/linear/ldl.hpp"
#include "core/program/rounded_program.hpp"

namespace hlcp::detail {

/// The order in which the matrices of a program's `KktSystem` are factored, in any precision.
LdlStructure kkt_structure(const Program& program);

/// Systems with the matrix [Q + D, A'; A, -E], for diagonal D, E >= 0. It has one index for each column and
/// each row, whatever their bounds.
template <Working T>
class KktSystem {
 public:
  /// The arguments must outlive this. `regularization` is added to D and E in the factors.
  KktSystem(const RoundedProgram<T>& program, const LdlStructure& structure, double regularization);

  /// `weights` holds D and then E.
  bool factor(std::vector<T> weights);
  /// Overwrites b with the solution, which up to that many refinements bring closer to the unregularized one.
  void solve(std::vector<T>& b, int refinements = 0);

  /// `factor`, with a test on b. Tiny pivots that come early can leave the factors with no correct digit;
  /// then the regularization rises, for good, as long as that helps.
  bool factor_for(const std::vector<T>& weights, const std::vector<T>& b);

 private:
  /// What a solve without refinement leaves of b, in the regularized system.
  double rest_of(const std::vector<T>& b);
  [[nodiscard]] double weighted_size(const std::vector<T>& rest) const;
  /// Sets `rest` to b less the product with `solution`, and returns its size.
  double residual(const std::vector<T>& b, const std::vector<T>& solution, std::vector<T>& rest) const;

  const RoundedProgram<T>& program_;
  T regularization_, greatest_regularization_;
  Ldl<T> ldl_;
  std::vector<T> weights_;
  /// The calls of `factor_for` that pass before another rise is tried.
  int pause_ = 0;
};

}  // namespace hlcp::detail
