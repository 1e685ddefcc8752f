#include "core/linear/modular_lu.hpp"

#include <algorithm>
#include <set>

namespace hlcp::detail {
namespace {

using Residue = ModularLu::Residue;
using Row = ModularLu::Row;

constexpr Residue prime = ModularLu::prime;
constexpr double max_work = 4e9;
constexpr std::size_t max_entries_stored = 100'000'000;

/// 2^61 is 1, so the high bits of a product add to the low ones.
Residue times(Residue a, Residue b) {
  const __uint128_t product = static_cast<__uint128_t>(a) * b;
  const Residue sum = (static_cast<Residue>(product) & prime) + static_cast<Residue>(product >> 61U);
  return sum >= prime ? sum - prime : sum;
}

Residue minus(Residue a, Residue b) { return a >= b ? a - b : a + prime - b; }

Residue inverse_of(Residue a) {
  mpz_class inverse;
  mpz_invert(inverse.get_mpz_t(), mpz_class(a).get_mpz_t(), mpz_class(prime).get_mpz_t());
  return inverse.get_ui();
}

Residue entry_of(const Row& row, std::size_t column) {
  const auto found = std::ranges::lower_bound(row, column, {}, &Row::value_type::first);
  return found != row.end() && found->first == column ? found->second : 0;
}

}  // namespace

/// Takes the sparsest row or column in turn, and the sparsest line across it, as Markowitz does.
class ModularLu::Eliminator {
 public:
  explicit Eliminator(ModularLu& lu)
      : lu_(lu), rows_(lu.rows_), done_(rows_.size()), holders_(lu.columns_), counts_(lu.columns_) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!rows_[i].empty()) by_length_.emplace(rows_[i].size(), i);
      for (const auto& [j, value] : rows_[i]) gain(i, j);
    }
    for (std::size_t j = 0; j < counts_.size(); ++j) enlist(j);
  }

  bool run() {
    while (!by_length_.empty() && work_ < max_work && lu_.size_ < max_entries_stored) {
      const auto [row, column] = choose();
      eliminate(row, column);
    }
    return by_length_.empty();
  }

 private:
  void gain(std::size_t i, std::size_t j) {
    holders_[j].push_back(i);
    ++counts_[j];
  }

  void enlist(std::size_t j) {
    if (counts_[j] > 0) by_count_.emplace(counts_[j], j);
  }

  [[nodiscard]] bool holds(std::size_t i, std::size_t j) const {
    return !done_[i] && entry_of(rows_[i], j) != 0;
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> choose() const {
    std::pair best{by_length_.begin()->second, std::size_t{0}};
    best.second = std::ranges::min(rows_[best.first], {}, [&](const auto& entry) {
                    return counts_[entry.first];
                  }).first;
    const auto fill = [&](std::size_t i, std::size_t j) { return (rows_[i].size() - 1) * (counts_[j] - 1); };
    const std::size_t j = by_count_.begin()->second;
    for (const std::size_t i : holders_[j]) {
      if (fill(i, j) < fill(best.first, best.second) && holds(i, j)) best = {i, j};
    }
    return best;
  }

  void eliminate(std::size_t row, std::size_t column) {
    const Row& source = rows_[row];
    Pivot pivot{row, column, inverse_of(entry_of(source, column))};
    done_[row] = true;
    by_length_.erase({source.size(), row});
    // Only the columns of the pivot row change their counts.
    for (const auto& [j, value] : source) by_count_.erase({counts_[j]--, j});
    for (const std::size_t i : std::exchange(holders_[column], {})) {
      if (!holds(i, column)) continue;
      pivot.multipliers.emplace_back(i, times(entry_of(rows_[i], column), pivot.inverse));
      by_length_.erase({rows_[i].size(), i});
      subtract(i, source, pivot.multipliers.back().second);
      if (!rows_[i].empty()) by_length_.emplace(rows_[i].size(), i);
    }
    for (const auto& [j, value] : source) enlist(j);
    lu_.size_ += source.size() + pivot.multipliers.size();
    lu_.pivots_.push_back(std::move(pivot));
  }

  void subtract(std::size_t i, const Row& source, Residue factor) {
    Row& target = rows_[i];
    work_ += static_cast<double>(target.size() + source.size());
    merged_.clear();
    auto own = target.begin();
    for (const auto& [j, value] : source) {
      for (; own != target.end() && own->first < j; ++own) merged_.push_back(*own);
      const bool had = own != target.end() && own->first == j;
      const Residue result = minus(had ? own++->second : 0, times(factor, value));
      if (result != 0) merged_.emplace_back(j, result);
      if (!had) gain(i, j);
      if (result == 0) --counts_[j];
    }
    merged_.insert(merged_.end(), own, target.end());
    target = merged_;
  }

  ModularLu& lu_;
  std::vector<Row>& rows_;
  std::vector<bool> done_;
  /// The rows that have or had an entry in each column, and how many that are not done have one now.
  std::vector<Indices> holders_;
  Indices counts_;
  std::set<std::pair<std::size_t, std::size_t>> by_length_, by_count_;
  Row merged_;
  double work_ = 0;
};

std::optional<ModularLu> ModularLu::of(std::vector<Row> rows, std::size_t columns) {
  ModularLu lu;
  lu.rows_ = std::move(rows);
  lu.columns_ = columns;
  return Eliminator(lu).run() ? std::optional(std::move(lu)) : std::nullopt;
}

std::optional<std::vector<Residue>> ModularLu::solve(std::vector<Residue> b) const {
  for (const Pivot& pivot : pivots_) {
    for (const auto& [i, factor] : pivot.multipliers) b[i] = minus(b[i], times(factor, b[pivot.row]));
  }
  std::vector<Residue> x(columns_);
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    Residue rest = std::exchange(b[pivot->row], 0);
    for (const auto& [j, value] : rows_[pivot->row]) rest = minus(rest, times(value, x[j]));
    x[pivot->column] = times(rest, pivot->inverse);
  }
  if (std::ranges::any_of(b, [](Residue left) { return left != 0; })) return std::nullopt;
  return x;
}

Indices ModularLu::pivot_columns() const {
  Indices columns(pivots_.size());
  std::ranges::transform(pivots_, columns.begin(), &Pivot::column);
  return columns;
}

}  // namespace hlcp::detail
