#include <suitesparse/klu.h>

#include <map>

#include "core/linear/factorization.hpp"

namespace hlcp::detail {
namespace {

using Long = SuiteSparse_long;

/// KLU, with threshold pivoting.
class PivotedFactorization final : public Factorization {
 public:
  explicit PivotedFactorization(const RoundedPair& pair) : start_{0} {
    for (std::size_t j = 0; j < pair.size_of_M.size(); ++j) {
      std::map<std::size_t, std::array<double, 2>> column;
      pair.M.pattern.for_each(j, [&](std::size_t i, std::size_t k) { column[i][0] = pair.M.values[k]; });
      pair.N.pattern.for_each(j, [&](std::size_t i, std::size_t k) { column[i][1] = pair.N.values[k]; });
      for (const auto& [i, both] : column) {
        rows_.push_back(static_cast<Long>(i));
        entries_.push_back(both);
      }
      start_.push_back(std::ssize(rows_));
    }
    values_.resize(rows_.size());
    klu_l_defaults(&common_);
    common_.tol = 0.1;
    // An order of the columns alone bounds the fill whichever rows become pivots.
    common_.ordering = 1;
    symbolic_ = klu_l_analyze(std::ssize(start_) - 1, start_.data(), rows_.data(), &common_);
  }

  ~PivotedFactorization() override {
    klu_l_free_numeric(&numeric_, &common_);
    klu_l_free_symbolic(&symbolic_, &common_);
  }

  bool factor(const Doubles& x, const Doubles& y) override {
    for (std::size_t j = 0; j < x.size(); ++j) {
      for (auto k = static_cast<std::size_t>(start_[j]); k < static_cast<std::size_t>(start_[j + 1]); ++k)
        values_[k] = entries_[k][0] * x[j] + entries_[k][1] * y[j];
    }
    klu_l_free_numeric(&numeric_, &common_);
    numeric_ = klu_l_factor(start_.data(), rows_.data(), values_.data(), symbolic_, &common_);
    return numeric_ != nullptr;
  }

  void solve(Doubles& b) override { klu_l_solve(symbolic_, numeric_, std::ssize(b), 1, b.data(), &common_); }

  [[nodiscard]] std::size_t cost() const override { return 16; }

 private:
  std::vector<Long> start_, rows_;
  /// Of M and of N.
  std::vector<std::array<double, 2>> entries_;
  Doubles values_;
  klu_l_common common_{};
  klu_l_symbolic* symbolic_ = nullptr;
  klu_l_numeric* numeric_ = nullptr;
};

}  // namespace

std::unique_ptr<Factorization> sparse_factorization(const RoundedPair& pair) {
  return std::make_unique<PivotedFactorization>(pair);
}

}  // namespace hlcp::detail
