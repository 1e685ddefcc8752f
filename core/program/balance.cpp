#include "core/program/balance.hpp"

#include <map>
#include <numeric>

namespace hlcp::detail {
namespace {

/// To base 2. A unit has one for each column, and then for each row.
using Logarithms = std::vector<double>;

constexpr int max_rounds = 30;
constexpr double extreme_exponent = 30;
constexpr double largest_exponent = 250;

double log_size(double value) { return std::log2(std::clamp(std::abs(value), DBL_MIN, DBL_MAX)); }
double power_of_two(double exponent) {
  return std::exp2(std::round(std::clamp(exponent, -largest_exponent, largest_exponent)));
}

/// A few distant bounds or penalties do not move it.
double median(Logarithms values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// The parts of A that share no row or column, and units in which the entries of a spanning tree of each
/// are 1.
class Forest {
 public:
  Forest(const Matrix& A, const Logarithms& sizes)
      : parent_(A.columns() + A.rows()), offset_(parent_.size()) {
    std::iota(parent_.begin(), parent_.end(), 0);
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      const std::size_t column = A.entries()[k].column;
      const std::size_t row = A.columns() + A.entries()[k].row;
      const std::size_t kept = root(row);
      if (const std::size_t joined = root(column); joined != kept) {
        offset_[joined] = offset_[row] - sizes[k] - offset_[column];
        parent_[joined] = kept;
      }
    }
    for (std::size_t line = 0; line < parent_.size(); ++line) root(line);
  }

  [[nodiscard]] const Indices& parts() const { return parent_; }
  [[nodiscard]] const Logarithms& units() const { return offset_; }

 private:
  /// It also hangs the path on the root, so that each offset on it counts from there.
  std::size_t root(std::size_t line) {
    for (path_.clear(); parent_[line] != line; line = parent_[line]) path_.push_back(line);
    for (auto node = path_.rbegin(); node != path_.rend(); ++node)
      offset_[*node] += offset_[std::exchange(parent_[*node], line)];
    return line;
  }

  Indices parent_, path_;
  Logarithms offset_;
};

/// Units in which the entries of A are near 1.
class Equilibrium {
 public:
  Equilibrium(const Matrix& A, const Logarithms& sizes, Logarithms start)
      : A_(A), sizes_(sizes), units_(std::move(start)) {
    centre(true, false);
    centre(false, false);
  }

  [[nodiscard]] double imbalance() const {
    double sum = 0;
    for (std::size_t k = 0; k < sizes_.size(); ++k) sum += sqr(size_of_entry(k));
    return sum;
  }

  /// Geometric means first, and then the largest entries become 1.
  Logarithms settle() {
    for (int round = 0; round < max_rounds; ++round) {
      const double moved = centre(true, false);
      if (std::max(moved, centre(false, false)) < 0.5) break;
    }
    centre(true, true);
    centre(false, true);
    return units_;
  }

 private:
  [[nodiscard]] double size_of_entry(std::size_t k) const {
    return sizes_[k] + units_[A_.entries()[k].column] - units_[A_.columns() + A_.entries()[k].row];
  }

  /// Moves the mean or the largest entry of each row, or of each column, to 1. Returns the largest move.
  double centre(bool rows, bool largest) {
    Logarithms moves(units_.size());
    Logarithms counts(units_.size());
    for (std::size_t k = 0; k < sizes_.size(); ++k) {
      const double size = size_of_entry(k);
      const std::size_t line = rows ? A_.columns() + A_.entries()[k].row : A_.entries()[k].column;
      moves[line] = largest ? (counts[line] == 0 ? size : std::max(moves[line], size)) : moves[line] + size;
      counts[line] = largest ? 1 : counts[line] + 1;
    }
    double most = 0;
    for (std::size_t line = 0; line < units_.size(); ++line) {
      const double move = moves[line] / std::max(counts[line], 1.0);
      units_[line] += rows ? move : -move;
      most = std::max(most, std::abs(move));
    }
    return most;
  }

  const Matrix& A_;
  const Logarithms& sizes_;
  Logarithms units_;
};

/// Sizes in the units. A datum that is extreme as it was typed is likely rounding noise, a penalty or a
/// stand-in for infinity, and counts only where there is no other.
class Sizes {
 public:
  void add(const Rational& datum, double unit) {
    const double size = log_size(datum.get_d());
    (std::abs(size) < extreme_exponent ? moderate_ : extreme_).push_back(size + unit);
  }

  [[nodiscard]] bool has_moderate() const { return !moderate_.empty(); }
  [[nodiscard]] const Logarithms& counted() const { return has_moderate() ? moderate_ : extreme_; }
  [[nodiscard]] bool empty() const { return counted().empty(); }
  [[nodiscard]] double usual() const { return median(counted()); }

 private:
  Logarithms moderate_, extreme_;
};

/// What suggests a common factor for the units of one part of A, which its entries leave open.
struct Clues {
  /// The bounds that keep a value from 0, and the other ones that are not 0.
  Sizes driving, limiting;
  Sizes costs, curvatures;

  /// The factor, if it shows without the unit of the objective.
  [[nodiscard]] std::optional<double> own_reach() const {
    if (driving.has_moderate()) return driving.usual();
    if (!costs.empty() && !curvatures.empty() && driving.empty()) return costs.usual() - curvatures.usual();
    if (!driving.empty() && !limiting.has_moderate()) return driving.usual();
    return limiting.empty() ? std::nullopt : std::optional(limiting.usual());
  }

  [[nodiscard]] double reach(double objective) const {
    if (const auto own = own_reach()) return *own;
    if (!curvatures.empty()) return (objective - curvatures.usual()) / 2;
    return costs.empty() ? 0 : objective - costs.usual();
  }
};

std::map<std::size_t, Clues> clues_of(const Program& program, const Indices& parts, const Logarithms& units) {
  std::map<std::size_t, Clues> all;
  const std::size_t n = program.columns.size();
  for (std::size_t k = 0; k < units.size(); ++k) {
    Clues& clues = all[parts[k]];
    if (k < n && program.cost[k] != 0) clues.costs.add(program.cost[k], units[k]);
    for (const int side : {1, -1}) {
      const auto& end = (k < n ? program.columns[k] : program.rows[k - n]).end(side);
      if (end && *end != 0) (sgn(*end) == side ? clues.driving : clues.limiting).add(*end, -units[k]);
    }
  }
  for (const auto& [i, j, value] : program.Q.entries()) {
    if (i == j) all[parts[j]].curvatures.add(value, 2 * units[j]);
  }
  return all;
}

}  // namespace

Balance::Balance(const Program& program) {
  Logarithms sizes(program.A.entries().size());
  std::ranges::transform(program.A.rounded(), sizes.begin(), log_size);
  const Forest forest(program.A, sizes);
  // Means undo a user's scaling only slowly along a chain of rows. The trees do so at once, but add up
  // errors.
  Equilibrium as_given(program.A, sizes, Logarithms(forest.units().size()));
  Equilibrium by_trees(program.A, sizes, forest.units());
  const Logarithms exponents =
      (as_given.imbalance() <= 2 * by_trees.imbalance() ? as_given : by_trees).settle();

  const std::map<std::size_t, Clues> clues = clues_of(program, forest.parts(), exponents);
  Logarithms weights;
  for (const auto& [part, own] : clues) {
    const auto reach = own.own_reach();
    if (!reach) continue;
    for (const double cost : own.costs.counted()) weights.push_back(cost + *reach);
    for (const double curvature : own.curvatures.counted()) weights.push_back(curvature + 2 * *reach);
  }
  const double weight = median(weights);
  objective = power_of_two(weight);
  std::map<std::size_t, double> reaches;
  for (const auto& [part, own] : clues) reaches[part] = own.reach(weight);
  for (std::size_t k = 0; k < exponents.size(); ++k)
    units.push_back(power_of_two(exponents[k] + reaches[forest.parts()[k]]));
}

}  // namespace hlcp::detail
