#include <Eigen/LU>

#include "core/linear/eigen.hpp"
#include "core/linear/factorization.hpp"

namespace hlcp::detail {
namespace {

class DenseFactorization final : public Factorization {
 public:
  explicit DenseFactorization(const RoundedPair& pair)
      : pair_(pair),
        n_(eigen_index(pair.M.pattern.order())),
        matrix_(Eigen::MatrixXd::Identity(n_, n_)),
        work_(n_) {}

  bool factor(const Doubles& x, const Doubles& y) override {
    matrix_.setZero();
    for_each_term(pair_, x, y, [this](std::size_t i, std::size_t j, double value) {
      matrix_(eigen_index(i), eigen_index(j)) += value;
    });
    row_scale_.setZero(n_);
    for (Eigen::Index j = 0; j < n_; ++j) row_scale_ = row_scale_.cwiseMax(matrix_.col(j).cwiseAbs());
    row_scale_ = row_scale_.cwiseInverse();
    if (!row_scale_.allFinite()) return false;
    matrix_.array().colwise() *= row_scale_.array();
    const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix_);
    permutation_ = in_place.permutationP();
    return (matrix_.diagonal().array().abs() > 0).all();
  }

  void solve(Doubles& b) override {
    view(b).array() *= row_scale_.array();
    work_ = permutation_ * view(b);
    matrix_.triangularView<Eigen::UnitLower>().solveInPlace(work_);
    matrix_.triangularView<Eigen::Upper>().solveInPlace(work_);
    view(b) = work_;
  }

  [[nodiscard]] std::size_t cost() const override { return 1 + pair_.M.pattern.order() / 16; }

 private:
  const RoundedPair& pair_;
  Eigen::Index n_;
  Eigen::MatrixXd matrix_;
  Eigen::VectorXd row_scale_;
  Eigen::VectorXd work_;
  Eigen::PermutationMatrix<Eigen::Dynamic> permutation_;
};

}  // namespace

std::unique_ptr<Factorization> dense_factorization(const RoundedPair& pair) {
  return std::make_unique<DenseFactorization>(pair);
}

}  // namespace hlcp::detail
