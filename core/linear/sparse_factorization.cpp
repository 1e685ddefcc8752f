#include <Eigen/SparseLU>

#include "core/linear/eigen.hpp"
#include "core/linear/factorization.hpp"

namespace hlcp::detail {
namespace {

/// Calls visit(i, j, value) for the terms of K; two may share a place.
template <std::invocable<std::size_t, std::size_t, double> Visit>
void for_each_term(const RoundedPair& pair, const Doubles& x, const Doubles& y, Visit visit) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    pair.M.pattern.for_each(j, [&](std::size_t i, std::size_t k) { visit(i, j, pair.M.values[k] * x[j]); });
    pair.N.pattern.for_each(j, [&](std::size_t i, std::size_t k) { visit(i, j, pair.N.values[k] * y[j]); });
  }
}

class SparseFactorization final : public Factorization {
 public:
  explicit SparseFactorization(const RoundedPair& pair) : pair_(pair) { lu_.setPivotThreshold(0.1); }

  bool factor(const Doubles& x, const Doubles& y) override {
    const bool first = terms_.empty();
    terms_.clear();
    row_scale_.assign(x.size(), 0);
    for_each_term(pair_, x, y, [this](std::size_t i, std::size_t, double value) {
      row_scale_[i] = std::max(row_scale_[i], std::abs(value));
    });
    view(row_scale_) = view(row_scale_).cwiseInverse();
    if (!view(row_scale_).allFinite()) return false;
    for_each_term(pair_, x, y, [this](std::size_t i, std::size_t j, double value) {
      terms_.emplace_back(static_cast<int>(i), static_cast<int>(j), value * row_scale_[i]);
    });
    Eigen::SparseMatrix<double> matrix(eigen_index(x.size()), eigen_index(x.size()));
    matrix.setFromTriplets(terms_.begin(), terms_.end());
    if (first) lu_.analyzePattern(matrix);
    lu_.factorize(matrix);
    return lu_.info() == Eigen::Success;
  }

  void solve(Doubles& b) override {
    const Eigen::VectorXd scaled = view(b).cwiseProduct(view(row_scale_));
    const Eigen::VectorXd solution = lu_.solve(scaled);
    view(b) = solution;
  }

  [[nodiscard]] std::size_t cost() const override { return 16; }

 private:
  const RoundedPair& pair_;
  std::vector<Eigen::Triplet<double>> terms_;
  Doubles row_scale_;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu_;
};

}  // namespace

std::unique_ptr<Factorization> sparse_factorization(const RoundedPair& pair) {
  return std::make_unique<SparseFactorization>(pair);
}

}  // namespace hlcp::detail
