#include "core/linear/factorization.hpp"
#include "core/linear/ldl.hpp"
#include "core/linear/symmetric_form.hpp"

namespace hlcp::detail {
namespace {

/// x is taken to be at least this share of y, and y of x.
constexpr double least_ratio = 1e-100;

/// Elimination with partial pivoting, for the few rows of a border. Eigen has no double-double.
template <Working T>
class SmallSystem {
 public:
  /// False if it is singular.
  bool factor(std::vector<std::vector<T>> columns) {
    columns_ = std::move(columns);
    pivots_.resize(columns_.size());
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      std::vector<T>& own = columns_[k];
      eliminate(own, k);
      pivots_[k] = k;
      for (std::size_t i = k + 1; i < own.size(); ++i) {
        if (size_of(own[i]) > size_of(own[pivots_[k]])) pivots_[k] = i;
      }
      std::swap(own[k], own[pivots_[k]]);
      if (!std::isnormal(size_of(own[k]))) return false;
      for (std::size_t i = k + 1; i < own.size(); ++i) own[i] = own[i] / own[k];
    }
    return true;
  }

  void solve(std::vector<T>& b) const {
    eliminate(b, b.size());
    for (std::size_t k = b.size(); k-- > 0;) {
      b[k] = b[k] / columns_[k][k];
      for (std::size_t i = 0; i < k; ++i) b[i] = b[i] - columns_[k][i] * b[k];
    }
  }

 private:
  void eliminate(std::vector<T>& b, std::size_t steps) const {
    for (std::size_t k = 0; k < steps; ++k) {
      std::swap(b[k], b[pivots_[k]]);
      for (std::size_t i = k + 1; i < b.size(); ++i) b[i] = b[i] - columns_[k][i] * b[k];
    }
  }

  std::vector<std::vector<T>> columns_;
  Indices pivots_;
};

template <Working T>
std::vector<T> as_numbers(const Doubles& values) {
  std::vector<T> result(values.size());
  std::ranges::transform(values, result.begin(), [](double value) { return T(value); });
  return result;
}

/// For N = I, K is (M + D) diag(x) with D = diag(y/x). The symmetric form of M + D is factored in T, and the
/// border joins it through its small Schur complement.
template <Working T>
class QuasiDefiniteFactorization final : public Factorization {
 public:
  QuasiDefiniteFactorization(const RoundedPair& pair, SymmetricForm form)
      : pair_(pair),
        form_(std::move(form)),
        structure_(form_.members.size(), form_.places),
        ldl_(structure_, as_numbers<T>(form_.entries), form_.negative),
        work_(form_.members.size()),
        twin_share_(work_.size()),
        twin_inverse_(work_),
        columns_(form_.border.size(), Doubles(pair.size_of_M.size())),
        rows_(form_.border.size()) {
    for (std::size_t k = 0; k < form_.border.size(); ++k) {
      pair.M.add_column(form_.border[k], 1, columns_[k]);
      for (std::size_t j = 0; j < pair.size_of_M.size(); ++j) {
        pair.M.pattern.for_each(j, [&](std::size_t i, std::size_t at) {
          if (i == form_.border[k]) rows_[k].emplace_back(j, pair.M.values[at]);
        });
      }
    }
  }

  bool factor(const Doubles& x, const Doubles& y) override {
    x_ = x;
    Doubles d(x.size());
    for (std::size_t j = 0; j < x.size(); ++j) {
      x_[j] = std::max(x[j], least_ratio * y[j]);
      d[j] = std::max(y[j] / x_[j], least_ratio);
    }
    for (std::size_t k = 0; k < work_.size(); ++k) {
      const auto& [i, twin, diagonal] = form_.members[k];
      if (twin) {
        twin_inverse_[k] = T(1.0) / (T(d[i]) + T(d[*twin]));
        twin_share_[k] = {T(d[i]) * twin_inverse_[k], T(d[*twin]) * twin_inverse_[k]};
      }
      work_[k] = signed_for(k, T(diagonal) + (twin ? T(d[i]) * twin_share_[k][1] : T(d[i])));
    }
    if (!ldl_.factor(work_)) return false;
    std::vector<std::vector<T>> schur;
    solved_columns_.clear();
    for (std::size_t k = 0; k < form_.border.size(); ++k) {
      std::vector<T>& column = solved_columns_.emplace_back(as_numbers<T>(columns_[k]));
      column[form_.border[k]] = column[form_.border[k]] + T(d[form_.border[k]]);
      schur.push_back(reduce(column));
    }
    return schur_.factor(std::move(schur));
  }

  void solve(Doubles& b) override {
    std::vector<T> u = as_numbers<T>(b);
    std::vector<T> on_border = reduce(u);
    schur_.solve(on_border);
    for (std::size_t k = 0; k < on_border.size(); ++k) {
      const T factor = on_border[k];
      for (std::size_t i = 0; i < u.size(); ++i) u[i] = u[i] - factor * solved_columns_[k][i];
    }
    for (std::size_t k = 0; k < on_border.size(); ++k) u[form_.border[k]] = on_border[k];
    for (std::size_t i = 0; i < u.size(); ++i) b[i] = approximate(u[i]) / x_[i];
  }

  [[nodiscard]] std::size_t cost() const override {
    return 2 + form_.border.size() +
           static_cast<std::size_t>(structure_.work / static_cast<double>(8 * structure_.values + 1));
  }

  [[nodiscard]] std::unique_ptr<Factorization> sturdier() const override {
    if constexpr (std::same_as<T, double>) {
      return std::make_unique<QuasiDefiniteFactorization<DoubleDouble>>(pair_, form_);
    } else {
      return sparse_factorization(pair_);
    }
  }

 private:
  [[nodiscard]] T signed_for(std::size_t member, const T& value) const {
    return form_.negative[member] ? -value : value;
  }

  /// Overwrites b with the solution for 0 on the border, and returns what that leaves of the border's rows.
  /// Twins i and j enter the other rows through w = u_i - u_j alone, and their own two rows add up to
  /// d_i u_i + d_j u_j = b_i + b_j.
  std::vector<T> reduce(std::vector<T>& b) {
    for (std::size_t k = 0; k < work_.size(); ++k) {
      const auto& [i, j, diagonal] = form_.members[k];
      work_[k] = signed_for(k, j ? twin_share_[k][1] * b[i] - twin_share_[k][0] * b[*j] : b[i]);
    }
    ldl_.solve(work_);
    for (std::size_t k = 0; k < work_.size(); ++k) {
      const auto& [i, j, diagonal] = form_.members[k];
      const T common = j ? (b[i] + b[*j]) * twin_inverse_[k] : T();
      b[i] = j ? common + twin_share_[k][1] * work_[k] : work_[k];
      if (j) b[*j] = common - twin_share_[k][0] * work_[k];
    }
    std::vector<T> rest(form_.border.size());
    for (std::size_t k = 0; k < rest.size(); ++k) rest[k] = std::exchange(b[form_.border[k]], T());
    for (std::size_t k = 0; k < rest.size(); ++k) {
      for (const auto& [j, entry] : rows_[k]) rest[k] = rest[k] - T(entry) * b[j];
    }
    return rest;
  }

  const RoundedPair& pair_;
  SymmetricForm form_;
  LdlStructure structure_;
  Ldl<T> ldl_;
  std::vector<T> work_;
  /// For twins: d_i and d_j over their sum, and 1 over that.
  std::vector<std::array<T, 2>> twin_share_;
  std::vector<T> twin_inverse_;
  Doubles x_;
  /// The border's columns and rows of M, and those columns after `reduce`.
  std::vector<Doubles> columns_;
  std::vector<std::vector<std::pair<std::size_t, double>>> rows_;
  std::vector<std::vector<T>> solved_columns_;
  SmallSystem<T> schur_;
};

}  // namespace

std::unique_ptr<Factorization> quasi_definite_factorization(const RoundedPair& pair) {
  auto form = pair.standard ? symmetric_form(pair.M) : std::nullopt;
  return form ? std::make_unique<QuasiDefiniteFactorization<double>>(pair, std::move(*form)) : nullptr;
}

}  // namespace hlcp::detail
