#include "core/problem/weights.hpp"

#include <deque>

#include "core/arith/rational.hpp"
#include "core/linear/definite_scaling.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_searched_order = 600;

Rational entry_at(const Matrix& a, std::size_t row, std::size_t column) {
  const auto found = std::ranges::lower_bound(
      a.entries(), std::pair(row, column), {},
      [](const Matrix::Entry& e) { return std::pair<std::size_t, std::size_t>(e.row, e.column); });
  return found != a.entries().end() && found->row == row && found->column == column ? found->value : 0;
}

/// Gives weights to all that `root` reaches, the least of them 1. False if their range is too wide.
bool spread_from(const Matrix& M, std::size_t root, const Rational& largest, RationalVector& d) {
  Indices reached{root};
  d[root] = 1;
  for (std::deque<std::size_t> waiting{root}; !waiting.empty();) {
    const std::size_t i = waiting.front();
    waiting.pop_front();
    for (const auto& [row, j, value] :
         std::ranges::equal_range(M.entries(), i, std::less<>(), &Matrix::Entry::row)) {
      if (d[j] != 0) continue;
      const Rational mirror = entry_at(M, j, i);
      if (sgn(mirror) * sgn(value) >= 0) continue;
      d[j] = -d[i] * value / mirror;
      if (d[j] > largest || d[j] * largest < 1) return false;
      reached.push_back(j);
      waiting.insert(entry_at(M, j, j) == 0 ? waiting.begin() : waiting.end(), j);
    }
  }
  const Rational least = d[std::ranges::min(reached, {}, [&](std::size_t i) { return d[i]; })];
  for (const std::size_t i : reached) d[i] /= least;
  return true;
}

}  // namespace

std::vector<RationalVector> cancelling_weights(const Problem& problem, const Rational& largest) {
  if (!is_identity(problem.N)) return {};
  RationalVector d(problem.q.size());
  for (const bool any : {false, true}) {
    for (std::size_t i = 0; i < d.size(); ++i) {
      if (d[i] == 0 && (any || entry_at(problem.M, i, i) == 0) && !spread_from(problem.M, i, largest, d))
        return {};
    }
  }
  return {d};
}

std::vector<RationalVector> definite_weights(const Problem& problem, const Rational& largest) {
  if (problem.q.size() > max_searched_order) return {};
  const Doubles e = most_definite_scaling(problem.M, problem.N, 1 / nearest_double(largest));
  if (e.empty()) return {};
  const double top = std::ranges::max(e);
  // Where the form can only be semidefinite the weights must be exact, and are then simple as a rule.
  std::vector<RationalVector> all;
  for (const double tolerance : {1e-3, 1e-5, 1e-7, 1e-12}) {
    RationalVector& d = all.emplace_back(e.size());
    std::ranges::transform(e, d.begin(), [&](double entry) {
      return std::min(largest, simplest_between(std::max(1.0, top / entry * (1 - tolerance)),
                                                top / entry * (1 + tolerance)));
    });
  }
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace hlcp::detail
