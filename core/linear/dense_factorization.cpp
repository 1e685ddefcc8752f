#include <Eigen/LU>

#include "core/linear/eigen.hpp"
#include "core/linear/factorization.hpp"

namespace hlcp::detail {
namespace {

/// Below this ratio of x to y, M adds nothing to a column that refinement would not restore at once.
constexpr double negligible = 1e-13;
/// From this order on the factors do not fit in a core's cache, and a solve takes the time to read them.
constexpr std::size_t least_order_for_single = 192;

/// Entries too small to count beside 1 become 0, because arithmetic on subnormal numbers is slow.
float in_single(double entry) { return std::abs(entry) < 1e-17 ? 0 : static_cast<float>(entry); }

/// For N = I, a column whose x is negligible is a unit vector. K is then block triangular, and only
/// the block of the other columns is factored.
class DenseFactorization final : public Factorization {
 public:
  explicit DenseFactorization(const RoundedPair& pair)
      : pair_(pair), n_(pair.M.pattern.order()), column_(n_) {}

  bool factor(const Doubles& x, const Doubles& y) override {
    x_ = x;
    y_ = y;
    kept_.clear();
    has_single_ = false;
    for (std::size_t j = 0; j < n_; ++j) {
      if (!pair_.standard || x[j] * pair_.size_of_M[j] > negligible * y[j]) kept_.push_back(j);
    }
    const Eigen::Index order = eigen_index(kept_.size());
    matrix_.resize(order, order);
    row_scale_.setZero(order);
    for (Eigen::Index k = 0; k < order; ++k) {
      const std::size_t j = kept_[static_cast<std::size_t>(k)];
      view(column_).setZero();
      pair_.M.add_column(j, x[j], column_);
      pair_.N.add_column(j, y[j], column_);
      gather(column_, matrix_.col(k).data());
      row_scale_ = row_scale_.cwiseMax(matrix_.col(k).cwiseAbs());
    }
    row_scale_ = row_scale_.cwiseInverse();
    if (order == 0 || !row_scale_.allFinite()) return order == 0;
    matrix_.array().colwise() *= row_scale_.array();
    const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix_);
    permutation_ = in_place.permutationP();
    return (matrix_.diagonal().array().abs() > 0).all();
  }

  void solve(Doubles& b) override {
    right_.resize(matrix_.rows());
    gather(b, right_.data());
    if (!kept_.empty()) {
      right_.array() *= row_scale_.array();
      solution_ = permutation_ * right_;
      matrix_.triangularView<Eigen::UnitLower>().solveInPlace(solution_);
      matrix_.triangularView<Eigen::Upper>().solveInPlace(solution_);
    }
    complete(b);
  }

  // The factors are rounded to single precision when they are first needed so.
  bool solve_roughly(Doubles& b) override {
    if (kept_.size() < least_order_for_single) return false;
    if (!std::exchange(has_single_, true)) single_ = matrix_.unaryExpr(&in_single);
    right_.resize(matrix_.rows());
    gather(b, right_.data());
    right_.array() *= row_scale_.array();
    const double size = right_.lpNorm<Eigen::Infinity>();
    solution_ = permutation_ * right_;
    Eigen::VectorXf rough = (solution_ / size).unaryExpr(&in_single);
    single_.triangularView<Eigen::UnitLower>().solveInPlace(rough);
    single_.triangularView<Eigen::Upper>().solveInPlace(rough);
    if (!rough.allFinite()) return false;
    solution_ = size * rough.cast<double>();
    complete(b);
    return true;
  }

  [[nodiscard]] std::size_t cost() const override { return 1 + n_ / 24; }

 private:
  /// Makes b the whole solution, given that of the block.
  void complete(Doubles& b) {
    if (kept_.size() < n_) {
      for (std::size_t k = 0; k < kept_.size(); ++k)
        pair_.M.add_column(kept_[k], -x_[kept_[k]] * solution_(eigen_index(k)), b);
      view(b).array() /= view(y_).array();
    }
    for (std::size_t k = 0; k < kept_.size(); ++k) b[kept_[k]] = solution_(eigen_index(k));
  }

  void gather(const Doubles& all, double* part) const {
    for (std::size_t k = 0; k < kept_.size(); ++k) part[k] = all[kept_[k]];
  }

  const RoundedPair& pair_;
  std::size_t n_;
  Doubles column_, x_, y_;
  Indices kept_;
  Eigen::MatrixXd matrix_;
  Eigen::MatrixXf single_;
  bool has_single_ = false;
  Eigen::VectorXd row_scale_, right_, solution_;
  Eigen::PermutationMatrix<Eigen::Dynamic> permutation_;
};

}  // namespace

std::unique_ptr<Factorization> dense_factorization(const RoundedPair& pair) {
  return std::make_unique<DenseFactorization>(pair);
}

}  // namespace hlcp::detail
