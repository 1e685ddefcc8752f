#include "proofs_check/prove/algebra/cone.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

namespace hlcp::detail {
namespace {

constexpr std::size_t max_cells = 20'000;
constexpr int max_pivots = 400;

using Row = std::vector<Rational>;

/// The generators that can have a weight: each of their entries meets one of the other sign.
std::vector<std::size_t> useful(const std::vector<Generator>& generators, std::size_t rows) {
  std::vector<std::size_t> kept(generators.size());
  std::iota(kept.begin(), kept.end(), 0);
  for (std::size_t removed = 1; removed > 0;) {
    std::vector<std::array<bool, 2>> has(rows);
    for (const std::size_t j : kept) {
      for (const auto& [i, value] : generators[j].entries) has[i].at(value > 0 ? 1 : 0) = true;
    }
    removed = std::erase_if(kept, [&](std::size_t j) {
      return std::ranges::any_of(generators[j].entries, [&](const auto& entry) {
        return !has[entry.first][0] || !has[entry.first][1];
      });
    });
  }
  return kept;
}

/// The simplex method with Bland's rule, to maximize c'w subject to Aw = 0 and w >= 0. Every vertex is 0, so
/// any basis is feasible, and the answer is a ray.
class Tableau {
 public:
  Tableau(std::vector<Row> rows, Row cost) : rows_(std::move(rows)), cost_(std::move(cost)) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const auto entry = std::ranges::find_if(rows_[i], [](const Rational& value) { return value != 0; });
      if (entry != rows_[i].end()) pivot(i, static_cast<std::size_t>(entry - rows_[i].begin()));
    }
  }

  SparseVector ray() {
    for (int step = 0; step < max_pivots; ++step) {
      const auto gain = std::ranges::find_if(cost_, [](const Rational& value) { return value > 0; });
      if (gain == cost_.end()) break;
      const auto entering = static_cast<std::size_t>(gain - cost_.begin());
      std::optional<std::size_t> leaving;
      SparseVector weights{{entering, 1}};
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (rows_[i][entering] < 0) weights.emplace_back(basis_[i], -rows_[i][entering]);
        if (rows_[i][entering] > 0 && (!leaving || basis_[i] < basis_[*leaving])) leaving = i;
      }
      if (!leaving) return weights;
      pivot(*leaving, entering);
    }
    return {};
  }

 private:
  void pivot(std::size_t i, std::size_t j) {
    const Rational scale = rows_[i][j];
    SparseVector source;
    for (std::size_t k = 0; k < cost_.size(); ++k) {
      if (rows_[i][k] != 0) source.emplace_back(k, rows_[i][k] /= scale);
    }
    const auto clear = [&](Row& row) {
      if (&row == &rows_[i] || row[j] == 0) return;
      const Rational factor = row[j];
      for (const auto& [k, value] : source) row[k] -= factor * value;
    };
    std::ranges::for_each(rows_, clear);
    clear(cost_);
    basis_[i] = j;
  }

  std::vector<Row> rows_;
  Row cost_;
  std::vector<std::size_t> basis_ = std::vector<std::size_t>(rows_.size());
};

}  // namespace

SparseVector find_vanishing_combination(const std::vector<Generator>& generators, std::size_t rows) {
  const std::vector<std::size_t> kept = useful(generators, rows);
  std::vector<std::optional<std::size_t>> place(rows);
  std::vector<Row> matrix;
  Row cost;
  for (const std::size_t j : kept) {
    for (const auto& [i, value] : generators[j].entries) {
      if (!place[i]) {
        if (matrix.size() * kept.size() > max_cells) return {};
        place[i] = matrix.size();
        matrix.emplace_back(kept.size());
      }
      matrix[*place[i]][cost.size()] = value;
    }
    cost.emplace_back(generators[j].strict ? 1 : 0);
  }
  SparseVector weights = Tableau(std::move(matrix), std::move(cost)).ray();
  for (auto& weight : weights) weight.first = kept[weight.first];
  return weights;
}

}  // namespace hlcp::detail
