#include <Eigen/LU>

#include "core/linear/eigen.hpp"
#include "core/linear/factorization.hpp"
#include "core/linear/ldl.hpp"
#include "core/linear/symmetric_form.hpp"

namespace hlcp::detail {
namespace {

/// x is taken to be at least this share of y, and y of x.
constexpr double least_ratio = 1e-100;

/// For N = I, K is (M + D) diag(x) with D = diag(y/x). The symmetric form of M + D is factored, and the
/// border joins it through its small Schur complement.
class QuasiDefiniteFactorization final : public Factorization {
 public:
  QuasiDefiniteFactorization(const RoundedPair& pair, SymmetricForm form)
      : form_(std::move(form)),
        structure_(form_.members.size(), form_.places),
        ldl_(structure_, std::move(form_.entries), form_.negative),
        work_(form_.members.size()),
        columns_(form_.border.size(), Doubles(pair.size_of_M.size())),
        rows_(columns_) {
    for (std::size_t k = 0; k < form_.border.size(); ++k) {
      pair.M.add_column(form_.border[k], 1, columns_[k]);
      for (std::size_t j = 0; j < rows_[k].size(); ++j) {
        pair.M.pattern.for_each(j, [&](std::size_t i, std::size_t at) {
          if (i == form_.border[k]) rows_[k][j] = pair.M.values[at];
        });
      }
    }
  }

  bool factor(const Doubles& x, const Doubles& y) override {
    x_ = d_ = x;
    for (std::size_t j = 0; j < x.size(); ++j) {
      x_[j] = std::max(x[j], least_ratio * y[j]);
      d_[j] = std::max(y[j] / x_[j], least_ratio);
    }
    for (std::size_t k = 0; k < work_.size(); ++k) {
      const auto& [i, twin, diagonal] = form_.members[k];
      work_[k] = sign_of(k) * (diagonal + (twin ? d_[i] * d_[*twin] / (d_[i] + d_[*twin]) : d_[i]));
    }
    if (!ldl_.factor(work_)) return false;
    const Eigen::Index order = eigen_index(form_.border.size());
    Eigen::MatrixXd schur(order, order);
    solved_columns_ = columns_;
    for (std::size_t k = 0; k < form_.border.size(); ++k) {
      Doubles column = columns_[k];
      column[form_.border[k]] += d_[form_.border[k]];
      schur.col(eigen_index(k)) = reduce(column);
      solved_columns_[k] = std::move(column);
    }
    if (order > 0) schur_.compute(schur);
    return schur.allFinite();
  }

  void solve(Doubles& b) override {
    const Eigen::VectorXd rest = reduce(b);
    const Eigen::VectorXd on_border = form_.border.empty() ? rest : Eigen::VectorXd(schur_.solve(rest));
    for (std::size_t k = 0; k < form_.border.size(); ++k)
      view(b) -= on_border(eigen_index(k)) * view(solved_columns_[k]);
    for (std::size_t k = 0; k < form_.border.size(); ++k) b[form_.border[k]] = on_border(eigen_index(k));
    view(b).array() /= view(x_).array();
  }

  [[nodiscard]] std::size_t cost() const override {
    return 2 + form_.border.size() +
           static_cast<std::size_t>(structure_.work / static_cast<double>(8 * structure_.values + 1));
  }

  [[nodiscard]] bool pivots() const override { return false; }

 private:
  [[nodiscard]] double sign_of(std::size_t member) const { return form_.negative[member] ? -1 : 1; }

  /// Overwrites b with the solution for 0 on the border, and returns what that leaves of the border's rows.
  /// Twins i and j enter the other rows through w = u_i - u_j alone, and their own two rows add up to
  /// d_i u_i + d_j u_j = b_i + b_j.
  Eigen::VectorXd reduce(Doubles& b) {
    for (std::size_t k = 0; k < work_.size(); ++k) {
      const auto& [i, j, diagonal] = form_.members[k];
      work_[k] = sign_of(k) * (j ? (d_[*j] * b[i] - d_[i] * b[*j]) / (d_[i] + d_[*j]) : b[i]);
    }
    ldl_.solve(work_);
    for (std::size_t k = 0; k < work_.size(); ++k) {
      const auto& [i, j, diagonal] = form_.members[k];
      const double sum = j ? b[i] + b[*j] : 0;
      b[i] = j ? (sum + d_[*j] * work_[k]) / (d_[i] + d_[*j]) : work_[k];
      if (j) b[*j] = (sum - d_[i] * work_[k]) / (d_[i] + d_[*j]);
    }
    Eigen::VectorXd rest(eigen_index(form_.border.size()));
    for (std::size_t k = 0; k < form_.border.size(); ++k)
      rest(eigen_index(k)) = std::exchange(b[form_.border[k]], 0);
    for (std::size_t k = 0; k < form_.border.size(); ++k) rest(eigen_index(k)) -= view(rows_[k]).dot(view(b));
    return rest;
  }

  SymmetricForm form_;
  LdlStructure structure_;
  Ldl<double> ldl_;
  Doubles work_, x_, d_;
  /// The border's columns and rows of M, and those columns after `reduce`.
  std::vector<Doubles> columns_, rows_, solved_columns_;
  Eigen::PartialPivLU<Eigen::MatrixXd> schur_;
};

}  // namespace

std::unique_ptr<Factorization> quasi_definite_factorization(const RoundedPair& pair) {
  auto form = pair.standard ? symmetric_form(pair.M) : std::nullopt;
  return form ? std::make_unique<QuasiDefiniteFactorization>(pair, std::move(*form)) : nullptr;
}

}  // namespace hlcp::detail
