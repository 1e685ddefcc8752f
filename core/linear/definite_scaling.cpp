#include "core/linear/definite_scaling.hpp"

#include <Eigen/Cholesky>

#include "core/arith/rounding.hpp"
#include "core/linear/eigen.hpp"

namespace hlcp::detail {
namespace {

/// Minimizes the shift s that makes Q(e) + s I positive definite, by Newton's method on
///
///     weight s - log det(Q(e) + s I) - Σ log(e - least) - Σ log(1 - e).
class ShiftBarrier {
 public:
  ShiftBarrier(const Matrix& M, const Matrix& N, double least)
      : M_(to_dense(M)), N_(to_dense(N)), n_(M_.rows()), least_(least), point_(n_ + 1) {
    for (Eigen::Index i = 0; i < n_; ++i) {
      const double size = std::sqrt(M_.row(i).norm() * N_.row(i).norm());
      if (size == 0) continue;
      M_.row(i) /= size;
      N_.row(i) /= size;
    }
    point_.setConstant((1 + least) / 2);
    point_(n_) = 0;
    point_(n_) = 1 + shifted(point_).norm();
  }

  Doubles minimize() {
    const auto barrier_terms = static_cast<double>(3 * n_);
    double weight = static_cast<double>(n_) / point_(n_);
    while (barrier_terms / weight > 1e-11 && centre(weight)) {
      // At the centre, the least shift is within this gap of the present one.
      const double gap = 2 * barrier_terms / weight;
      if (point_(n_) > gap) return {};
      if (point_(n_) < -gap / 8) break;
      weight *= 10;
    }
    return point_.allFinite() ? to_doubles(point_.head(n_)) : Doubles();
  }

 private:
  [[nodiscard]] Eigen::MatrixXd shifted(const Eigen::VectorXd& point) const {
    const Eigen::MatrixXd scaled = N_ * point.head(n_).asDiagonal();
    const Eigen::MatrixXd half = scaled * Eigen::MatrixXd(M_.transpose());
    Eigen::MatrixXd sum = half + half.transpose();
    sum.diagonal().array() += point(n_);
    return sum;
  }

  /// Not finite outside the domain.
  [[nodiscard]] double barrier(const Eigen::VectorXd& point) const {
    const Eigen::LLT<Eigen::MatrixXd> cholesky(shifted(point));
    if (cholesky.info() != Eigen::Success) return infinity;
    double sum = 0;
    for (Eigen::Index j = 0; j < n_; ++j)
      sum -= 2 * std::log(cholesky.matrixLLT()(j, j)) + std::log(point(j) - least_) + std::log(1 - point(j));
    return sum;
  }

  /// The Newton step, and its squared length in the barrier's own norm.
  [[nodiscard]] std::pair<Eigen::VectorXd, double> newton_step(double weight) const {
    using Dense = Eigen::MatrixXd;
    const Eigen::LLT<Dense> root(shifted(point_));
    Dense inverse(n_, n_);
    for (Eigen::Index j = 0; j < n_; ++j)
      inverse.col(j) = root.solve(Eigen::VectorXd(Eigen::VectorXd::Unit(n_, j)));
    const Dense of_M = inverse * M_;
    const Dense of_N = inverse * N_;
    const Dense mixed = Dense(N_.transpose()) * of_M;
    const Dense with_M = Dense(M_.transpose()) * of_M;
    const Dense with_N = Dense(N_.transpose()) * of_N;
    Dense hessian(n_ + 1, n_ + 1);
    Eigen::VectorXd gradient(n_ + 1);
    for (Eigen::Index j = 0; j < n_; ++j) {
      for (Eigen::Index k = 0; k < n_; ++k)
        hessian(k, j) = 2 * (mixed(j, k) * mixed(k, j) + with_N(k, j) * with_M(k, j));
      const double below = 1 / (point_(j) - least_);
      const double above = 1 / (1 - point_(j));
      gradient(j) = above - below - 2 * mixed(j, j);
      hessian(j, j) += above * above + below * below;
      hessian(j, n_) = hessian(n_, j) = 2 * of_N.col(j).dot(of_M.col(j));
    }
    gradient(n_) = weight - inverse.trace();
    hessian(n_, n_) = inverse.squaredNorm();
    const Eigen::LLT<Dense> cholesky(hessian);
    if (cholesky.info() != Eigen::Success) return {gradient, not_a_number};
    const Eigen::VectorXd step = -cholesky.solve(gradient);
    return {step, -gradient.dot(step)};
  }

  /// False once rounding stops the progress.
  bool centre(double weight) {
    for (int k = 0; k < 60; ++k) {
      const auto [step, decrement] = newton_step(weight);
      if (!(decrement > 0.01)) return decrement >= 0;
      const double here = barrier(point_);
      double length = 1;
      while (
          !(weight * length * step(n_) + barrier(point_ + length * step) < here - length * decrement / 10)) {
        length /= 2;
        if (length < 1e-6) return false;
      }
      point_ += length * step;
    }
    return false;
  }

  Eigen::MatrixXd M_, N_;
  Eigen::Index n_;
  double least_;
  /// e, and then s.
  Eigen::VectorXd point_;
};

}  // namespace

Doubles most_definite_scaling(const Matrix& M, const Matrix& N, double least) {
  return ShiftBarrier(M, N, least).minimize();
}

}  // namespace hlcp::detail
