#include "core/linear/verified_solver.hpp"

#include <Eigen/LU>

#include "core/linear/eigen.hpp"

// A product of order n, in any order of operations, errs by at most γ|A||B| with γ = (n + 8)u, and by
// underflow. That holds in whatever thread, and with or without fused operations.

namespace hlcp::detail {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

double product_error(Eigen::Index n) { return static_cast<double>(n + 8) * unit_roundoff * (1 + 0x1p-10); }

/// An upper bound on a sum of nonnegative products that came out as `computed`.
VectorXd up(const VectorXd& computed) {
  return computed.array() * (1 + 4 * product_error(computed.size())) + underflow_guard;
}

/// |a|, raised so that u times it bounds the rounding of an entry that underflowed too.
MatrixXd sizes(const MatrixXd& a) { return a.array().abs() + 0x1p-700; }

}  // namespace

struct VerifiedSolver::State {
  MatrixXd M, N, size_of_M, size_of_N;
  bool identity = false;
  /// Factors that bring each row of (M, N) to size 1, and the sizes of the columns after that.
  VectorXd row_scale{}, M_columns{}, N_columns{};
  MatrixXd R{}, size_of_R{};
  /// The columns of K are divided by these.
  VectorXd scale{};
  /// At least |E| e / (1 - α).
  VectorXd growth{};

  /// Bounds |c|, given a bound on |R v|.
  [[nodiscard]] Doubles finish(const VectorXd& first_order) const {
    if (!first_order.allFinite()) return Doubles(static_cast<std::size_t>(M.rows()), infinity);
    return to_doubles(up(up(first_order + growth * first_order.maxCoeff()).cwiseQuotient(scale)));
  }
};

VerifiedSolver::VerifiedSolver(const Matrix& M, const Matrix& N) : state_(std::make_unique<State>()) {
  State& s = *state_;
  s.M = to_dense(M);
  s.N = to_dense(N);
  s.size_of_M = sizes(s.M);
  s.size_of_N = sizes(s.N);
  s.identity = is_identity(N);
  s.row_scale = s.size_of_M.cwiseMax(s.size_of_N).rowwise().maxCoeff().cwiseInverse();
  s.M_columns = (s.row_scale.asDiagonal() * s.size_of_M).colwise().maxCoeff();
  s.N_columns = (s.row_scale.asDiagonal() * s.size_of_N).colwise().maxCoeff();
}

VerifiedSolver::~VerifiedSolver() = default;

bool VerifiedSolver::prepare(const Intervals& x, const Intervals& y) {
  State& s = *state_;
  const Eigen::Index n = s.M.rows();
  MatrixXd K(n, n);
  VectorXd x_error(n);
  VectorXd y_error(n);
  s.scale.resize(n);
  // Returns the midpoint of a / scale. `error` covers its radius, the rounding of K and the product R K.
  const auto centre = [n](const Interval& a, double scale, double& error) {
    const Interval scaled = a / scale;
    const double middle = approximate(scaled);
    error = (abs(scaled - middle) + abs(scaled) * (2 * product_error(n))).upper();
    return middle;
  };
  for (std::size_t column = 0; column < x.size(); ++column) {
    const Eigen::Index j = eigen_index(column);
    s.scale(j) = s.M_columns(j) * magnitude(x[column]) + s.N_columns(j) * magnitude(y[column]);
    K.col(j) = s.M.col(j) * centre(x[column], s.scale(j), x_error(j)) +
               s.N.col(j) * centre(y[column], s.scale(j), y_error(j));
  }
  s.R = MatrixXd(s.row_scale.asDiagonal() * K).partialPivLu().inverse();
  s.R *= s.row_scale.asDiagonal();
  s.size_of_R = s.R.cwiseAbs();
  const MatrixXd defect = (MatrixXd::Identity(n, n) - MatrixXd(s.R * K)).cwiseAbs();
  const VectorXd spread = up(s.size_of_M * x_error + s.size_of_N * y_error);
  const VectorXd row_sums = up(defect.rowwise().sum() + s.size_of_R * spread);
  if (!row_sums.allFinite() || row_sums.maxCoeff() > 0.5) return false;
  s.growth = 2 * row_sums;
  return true;
}

Doubles VerifiedSolver::bound(const Doubles& v) const {
  return state_->finish(up(state_->size_of_R * view(v)));
}

Doubles VerifiedSolver::bound(const Doubles& w, const Doubles& v) const {
  const State& s = *state_;
  if (s.identity) return s.finish(up(s.size_of_R * up(view(w) + view(v))));
  // Forming R N keeps the cancellation that |R||N| would lose.
  const VectorXd rest = up(up(s.size_of_N * view(w)) * (2 * product_error(s.M.rows())) + view(v));
  return s.finish(up(sizes(s.R * s.N) * view(w) + s.size_of_R * rest));
}

}  // namespace hlcp::detail
