#include "core/solve/lemke.hpp"

#include "core/linear/sparse_rows.hpp"

namespace hlcp::detail {
namespace {

constexpr int covering_vectors = 4;
constexpr std::size_t pivots_per_pair = 100;
/// In double, an entry below this share of its column's largest is no pivot.
constexpr double least_pivot = 1e-11;

/// N y - M x - d z = q. Its columns are y, x, z and q.
template <Number T>
class Tableau {
 public:
  explicit Tableau(const Problem& problem)
      : n_(problem.q.size()), rows_(n_, std::vector<T>(2 * n_ + 2)), basis_(n_, artificial()) {
    for (const auto& [i, j, value] : problem.N.entries()) rows_[i][j] = rounded_to<T>(value);
    for (const auto& [i, j, value] : problem.M.entries()) rows_[i][n_ + j] = -rounded_to<T>(value);
    for (std::size_t i = 0; i < n_; ++i) rows_[i].back() = rounded_to<T>(problem.q[i]);
  }

  /// Takes as many of y as are independent, and x for the other pairs. For a monotone pair that is a basis.
  bool find_basis() {
    Indices left;
    for (std::size_t j = 0; j < n_; ++j) {
      if (!enter_anywhere(j)) left.push_back(j);
    }
    if (!std::ranges::all_of(left, [&](std::size_t j) { return enter_anywhere(n_ + j); })) return false;
    first_basis_ = basis_;
    return true;
  }

  /// Whether it reaches a solution, and not a ray.
  bool follow_path(int covering) {
    if (std::ranges::all_of(rows_, [](const std::vector<T>& row) { return row.back() >= 0; })) return true;
    Indices all(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      all[i] = i;
      rows_[i][artificial()] = -1 - static_cast<int>(static_cast<std::size_t>(covering) * (7 * i + 3) % 11);
    }
    std::size_t row = least_ratio(all, artificial(), -1);
    for (std::size_t step = 0, entering = artificial(); step < pivots_per_pair * n_; ++step) {
      const std::size_t leaving = basis_[row];
      pivot(row, entering);
      if (leaving == artificial()) return true;
      entering = (leaving + n_) % (2 * n_);
      Indices blocking = all;
      std::erase_if(blocking, [&, least = threshold(entering)](std::size_t i) {
        return !(rows_[i][entering] > least);
      });
      if (blocking.empty()) break;
      row = least_ratio(blocking, entering, 1);
    }
    return false;
  }

  /// Enters y or x of each pair from this one on, in every way, until the values are a solution. If there is
  /// a solution, there is one whose positive variables have independent columns. Those can be completed to a
  /// basis unless some choices are dependent, so only then is a pair left out too. Returns whether any were.
  bool enumerate(std::size_t pair, std::optional<Point>& solution) const {
    if (pair == n_) {
      if (is_feasible()) solution = point();
      return false;
    }
    int dependent = 0;
    for (const std::size_t column : {pair, n_ + pair}) {
      Tableau next = *this;
      if (!next.enter_anywhere(column) || next.enumerate(pair + 1, solution)) ++dependent;
      if (solution) return false;
    }
    if (dependent == 2) enumerate(pair + 1, solution);
    return dependent > 0;
  }

  [[nodiscard]] Point point() const {
    Point point{RationalVector(n_), RationalVector(n_)};
    for (std::size_t i = 0; i < n_; ++i) {
      if (rows_[i].back() > 0 && rows_[i].back() < DBL_MAX)
        (basis_[i] < n_ ? point.y : point.x)[basis_[i] % n_] = rows_[i].back();
    }
    return point;
  }

 private:
  [[nodiscard]] std::size_t artificial() const { return 2 * n_; }

  /// Whether the basic variables alone meet every row, and are nonnegative.
  [[nodiscard]] bool is_feasible() const {
    return std::ranges::equal(rows_, basis_, [&](const std::vector<T>& row, std::size_t basic) {
      return basic == artificial() ? row.back() == 0 : row.back() >= 0;
    });
  }

  [[nodiscard]] T threshold(std::size_t column) const {
    T largest{};
    if constexpr (std::same_as<T, double>) {
      for (const auto& row : rows_) largest = std::max(largest, least_pivot * std::abs(row[column]));
    }
    return largest;
  }

  bool enter_anywhere(std::size_t column) {
    std::optional<std::size_t> best;
    T size = threshold(column);
    for (std::size_t i = 0; i < n_; ++i) {
      if (basis_[i] == artificial() && abs(rows_[i][column]) > size)
        std::tie(best, size) = std::pair(i, T(abs(rows_[i][column])));
    }
    if (best) pivot(*best, column);
    return best.has_value();
  }

  /// Ties go by the columns of the first basis in turn, which rules out cycles.
  [[nodiscard]] std::size_t least_ratio(const Indices& candidates, std::size_t column, int sign) const {
    return std::ranges::min(candidates, [&](std::size_t a, std::size_t b) {
      for (std::size_t k = 0; k <= n_; ++k) {
        const std::size_t key = k == 0 ? 2 * n_ + 1 : first_basis_[k - 1];
        const T difference = sign * (rows_[a][key] / rows_[a][column] - rows_[b][key] / rows_[b][column]);
        if (difference != 0) return difference < 0;
      }
      return false;
    });
  }

  void pivot(std::size_t i, std::size_t column) {
    const T scale = rows_[i][column];
    for (T& entry : rows_[i]) entry /= scale;
    for (std::vector<T>& row : rows_) {
      if (&row == &rows_[i] || row[column] == 0) continue;
      const T factor = row[column];
      for (std::size_t k = 0; k < row.size(); ++k) row[k] -= factor * rows_[i][k];
    }
    basis_[i] = column;
  }

  std::size_t n_;
  std::vector<std::vector<T>> rows_;
  Indices basis_, first_basis_;
};

template <Number T>
std::optional<Point> lemke_in(const Problem& problem) {
  Tableau<T> start(problem);
  if (!start.find_basis()) return std::nullopt;
  for (int covering = 0; covering < covering_vectors; ++covering) {
    if (Tableau<T> tableau = start; tableau.follow_path(covering)) return tableau.point();
  }
  return std::nullopt;
}

}  // namespace

std::optional<Point> lemke(const Problem& problem) {
  if (problem.q.size() > max_lemke_order) return std::nullopt;
  return problem.q.size() <= max_exact_lemke_order ? lemke_in<Rational>(problem) : lemke_in<double>(problem);
}

std::optional<Point> try_every_basis(const Problem& problem) {
  std::optional<Point> solution;
  if (problem.q.size() <= max_enumerated_order) Tableau<Rational>(problem).enumerate(0, solution);
  return solution;
}

}  // namespace hlcp::detail
