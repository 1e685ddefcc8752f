#include "core/linear/cholesky.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>

#include "core/arith/rounding.hpp"
#include "core/linear/eigen.hpp"

namespace hlcp::detail {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double>;

/// Up to this order even a sparse matrix gets the pivoted dense factorization.
constexpr std::size_t max_pivoted_order = 1500;

Sparse to_sparse(const Matrix& a) {
  std::vector<Eigen::Triplet<double>> terms;
  for (std::size_t k = 0; k < a.entries().size(); ++k) {
    terms.emplace_back(static_cast<int>(a.entries()[k].row), static_cast<int>(a.entries()[k].column),
                       a.rounded()[k]);
  }
  Sparse result(eigen_index(a.rows()), eigen_index(a.columns()));
  result.setFromTriplets(terms.begin(), terms.end());
  return result;
}

/// Powers of two that bring a diagonal near 1. Empty if an entry is not positive, or is extreme.
std::optional<VectorXd> diagonal_scaling(VectorXd diagonal) {
  for (double& entry : diagonal) {
    if (!(entry > 0x1p-600 && entry < 0x1p600)) return std::nullopt;
    entry = std::ldexp(1.0, -std::ilogb(entry) / 2);
  }
  return diagonal;
}

/// Any matrix L with L L' near a - shift I. Empty if the factorization fails.
std::optional<MatrixXd> square_root(const MatrixXd& shifted) {
  const Eigen::LLT<MatrixXd> cholesky(shifted);
  return cholesky.info() == Eigen::Success ? std::optional<MatrixXd>(cholesky.matrixL()) : std::nullopt;
}

std::optional<Sparse> square_root(const Sparse& shifted) {
  const Eigen::SimplicialLDLT<Sparse> cholesky(shifted);
  if (cholesky.info() != Eigen::Success || !(cholesky.vectorD().array() > 0).all()) return std::nullopt;
  const Sparse lower = cholesky.matrixL();
  const Sparse unpermuted = cholesky.permutationPinv() * lower;
  return Sparse(unpermuted * VectorXd(cholesky.vectorD().cwiseSqrt()).asDiagonal());
}

/// Whether a symmetric matrix Q is positive definite, given `a`, and row sums that bound |Q - a| up to
/// rounding; the diagonal of `a` is near 1. For any L, Q = L L' + shift I + F with F symmetric, so
/// ||F|| < shift in the maximum norm is enough. Nothing about how L was found is trusted.
template <class Stored>
  requires std::same_as<Stored, MatrixXd> || std::same_as<Stored, Sparse>
bool definite_within(const Stored& a, const VectorXd& uncertainty) {
  const VectorXd ones = VectorXd::Ones(a.rows());
  const double gamma = static_cast<double>(a.rows() + 8) * unit_roundoff;
  double shift = 64 * gamma;
  for (int attempt = 0; attempt < 2; ++attempt) {
    Stored shifted = a;
    shifted.diagonal().array() -= shift;
    const std::optional<Stored> L = square_root(shifted);
    if (!L) return false;
    const Stored product = *L * L->transpose();
    const Stored defect = Stored(shifted - product).cwiseAbs();
    const Stored size = L->cwiseAbs();
    const VectorXd rows = defect * ones + gamma * (size * VectorXd(size.transpose() * ones)) + uncertainty;
    if (!rows.allFinite()) return false;
    // The factor 2 covers the rounding of these nonnegative sums; 8u covers the shift's, and underflow.
    const double bound = 2 * rows.maxCoeff() + 8 * unit_roundoff;
    if (bound < shift) return true;
    shift = 2 * bound;
  }
  return false;
}

/// The same for any diagonal, where |Q - a| <= factor * size, apart from underflow.
template <class Stored>
  requires std::same_as<Stored, MatrixXd> || std::same_as<Stored, Sparse>
bool definite(const Stored& a, const Stored& size, double factor) {
  const auto scale = diagonal_scaling(a.diagonal());
  if (!scale) return false;
  const Stored scaled = scale->asDiagonal() * a * scale->asDiagonal();
  return definite_within(scaled, factor * scale->cwiseProduct(size * *scale));
}

/// Symmetric elimination with diagonal pivoting, until no pivot is safely positive.
Breakdown pivoted_breakdown(MatrixXd a, const VectorXd& scale) {
  const Index n = a.rows();
  Indices order(static_cast<std::size_t>(n));
  std::iota(order.begin(), order.end(), 0);
  Index rank = 0;
  for (Index pivot = 0; rank < n && a.diagonal().tail(n - rank).maxCoeff(&pivot) > 1e-6; ++rank) {
    a.row(rank).swap(a.row(rank + pivot));
    a.col(rank).swap(a.col(rank + pivot));
    std::swap(order[static_cast<std::size_t>(rank)], order[static_cast<std::size_t>(rank + pivot)]);
    const Index rest = n - rank - 1;
    const VectorXd column = a.col(rank).tail(rest);
    a.col(rank).tail(rest) /= a(rank, rank);
    a.bottomRightCorner(rest, rest).noalias() -= column * (column / a(rank, rank)).transpose();
  }
  Breakdown result{{order.begin(), order.begin() + rank}, {}};
  if (rank == n) return result;
  VectorXd z = VectorXd::Zero(n);
  Index i = 0;
  Index j = 0;
  a.bottomRightCorner(n - rank, n - rank).cwiseAbs().maxCoeff(&i, &j);
  z(rank + j) = a(rank + i, rank + j) > 0 ? -1 : 1;
  z(rank + i) = 1;
  for (Index k = rank - 1; k >= 0; --k) z(k) = -a.col(k).tail(n - k - 1).dot(z.tail(n - k - 1));
  result.negative_direction.resize(order.size());
  for (std::size_t k = 0; k < order.size(); ++k)
    result.negative_direction[order[k]] = z(eigen_index(k)) * scale(eigen_index(order[k]));
  return result;
}

Doubles sparse_negative_direction(const Sparse& a, const VectorXd& scale) {
  Eigen::SimplicialLDLT<Sparse> cholesky;
  cholesky.setShift(1e-9).compute(a);
  if (cholesky.info() != Eigen::Success) return {};
  const VectorXd pivots = cholesky.vectorD();
  const auto* const first =
      std::find_if(pivots.data(), pivots.data() + pivots.size(), [](double d) { return d < 0; });
  if (first == pivots.data() + pivots.size()) return {};
  VectorXd z = VectorXd::Unit(a.rows(), first - pivots.data());
  cholesky.matrixU().solveInPlace(z);
  return to_doubles(scale.cwiseProduct(VectorXd(cholesky.permutationPinv() * z)));
}

}  // namespace

bool certainly_positive_definite(const Matrix& symmetric) {
  if (is_dense(symmetric)) {
    const MatrixXd a = to_dense(symmetric);
    return definite<MatrixXd>(a, a.cwiseAbs(), unit_roundoff);
  }
  const Sparse a = to_sparse(symmetric);
  return definite<Sparse>(a, a.cwiseAbs(), unit_roundoff);
}

bool certainly_strictly_monotone(const Matrix& M, const Matrix& N) {
  // Within this range no entry and no product underflows.
  const auto moderate = [](double entry) { return std::abs(entry) > 0x1p-400; };
  if (!std::ranges::all_of(M.rounded(), moderate) || !std::ranges::all_of(N.rounded(), moderate))
    return false;
  MatrixXd half = to_dense(M);
  MatrixXd size = half.cwiseAbs();
  double roundings = 2;
  if (!is_identity(N)) {
    const MatrixXd right = to_dense(N).transpose();
    half = MatrixXd(half * right);
    size = MatrixXd(size * MatrixXd(right.cwiseAbs()));
    roundings += static_cast<double>(M.rows() + 2);
  }
  half += MatrixXd(half.transpose());
  size += MatrixXd(size.transpose());
  return definite<MatrixXd>(half, size, roundings * unit_roundoff);
}

Breakdown find_breakdown(const Matrix& symmetric) {
  const Sparse a = to_sparse(symmetric);
  const auto scale = diagonal_scaling(a.diagonal());
  if (!scale) return {};
  const Sparse scaled = scale->asDiagonal() * a * scale->asDiagonal();
  if (is_dense(symmetric) || symmetric.rows() <= max_pivoted_order)
    return pivoted_breakdown(MatrixXd(scaled), *scale);
  return {{}, sparse_negative_direction(scaled, *scale)};
}

}  // namespace hlcp::detail
