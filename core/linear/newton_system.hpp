#pragma once

#include "core/linear/extrapolator.hpp"
#include "core/linear/factorization.hpp"
#include "core/linear/single_columns.hpp"

namespace hlcp::detail {

/// A change relative to the point: a = Δx/x and b = Δy/y.
template <std::semiregular T>
struct Change {
  std::vector<T> a;
  std::vector<T> b;
};

/// The system  N(y b) - M(x a) = sigma,  a + b = r  at a point x, y > 0.
template <std::semiregular T>
struct Equations {
  const std::vector<T>& x;
  const std::vector<T>& y;
  const std::vector<T>& r;
  const std::vector<T>& sigma;
};

/// Solves a sequence of Newton systems in double. It refines with an old factorization until the
/// componentwise backward error is at working accuracy, and factors again only when that is cheaper.
class NewtonSystem {
 public:
  explicit NewtonSystem(const Problem& problem);
  NewtonSystem(const NewtonSystem&) = delete;
  NewtonSystem& operator=(const NewtonSystem&) = delete;

  /// False if the system is singular to working accuracy.
  bool solve(const Equations<double>& equations, Change<double>& change);
  /// The same for the next system along a path, starting from a guess that the earlier ones give.
  bool solve_next(const Equations<double>& equations, Change<double>& change);

  /// Factors at once, for a point far from the last. `solve` then keeps that factorization until the next
  /// call. It is slightly regularized, so that it exists where the solutions are not unique.
  bool factor_at(const Doubles& x, const Doubles& y);

  [[nodiscard]] const RoundedPair& pair() const { return pair_; }
  [[nodiscard]] std::size_t factorizations() const { return factorizations_; }

 private:
  bool refine(const Equations<double>& equations, Change<double>& change);
  /// Corrects `change` until that stops helping, and returns its `backward_error`.
  double least_error(const Equations<double>& equations, Change<double>& change);
  bool take_sturdier();
  bool factor(const Equations<double>& equations);
  /// Sets the residual, and returns its size as a multiple of what working accuracy allows.
  double backward_error(const Equations<double>& equations, const Change<double>& change);
  [[nodiscard]] double relative_residual() const;
  /// Brings the residual up to date after a small correction, for half the cost of `backward_error`. False if
  /// the correction is too large for that, or the pair too small to gain.
  bool update_residual(const Equations<double>& equations);
  void correct(const Equations<double>& equations, Change<double>& change);
  [[nodiscard]] double column_size(const Equations<double>& equations, std::size_t j) const {
    return pair_.size_of_M[j] * equations.x[j] + pair_.size_of_N[j] * equations.y[j];
  }

  RoundedPair pair_;
  std::unique_ptr<Factorization> factorization_;
  SingleColumns single_M_, single_N_;
  /// The factors of each column in the residual, and in its scale.
  Doubles x_factors_, x_sizes_, y_factors_, y_sizes_;
  Doubles residual_, scale_, correction_;
  /// The residual that working accuracy allows, as a share of the scale.
  double tolerance_ = 0;
  Extrapolator<double, 8> past_a_, past_b_;
  bool factored_ = false;
  bool pinned_ = false;
  /// Whether rough solves with the present factorization have not failed yet.
  bool rough_converges_ = true;
  /// What the last rough correction that was checked left of the residual. The factorization ages slowly, so
  /// for a few more a small enough residual is not computed again.
  double contraction_ = 1;
  std::size_t trusted_for_ = 0;
  /// Corrections since the last factorization that a fresh one would have saved.
  std::size_t wasted_ = 0;
  std::size_t factorizations_ = 0;
};

}  // namespace hlcp::detail
