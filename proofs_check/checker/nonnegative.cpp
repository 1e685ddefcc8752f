#include "proofs_check/checker/nonnegative.hpp"

#include "core/expr/derivative.hpp"
#include "core/expr/evaluator.hpp"
#include "core/expr/exact_point.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_depth = 200;

using Ranges = std::vector<Interval>;
using Place = std::vector<double>;

bool is_point(const Interval& a) { return a.lower() == a.upper(); }

Place middle(const Ranges& cell) {
  Place point(cell.size());
  std::ranges::transform(cell, point.begin(),
                         [](const Interval& a) { return std::clamp(approximate(a), a.lower(), a.upper()); });
  return point;
}

/// Whether every symmetric matrix within these rows is positive definite, by elimination.
bool is_definite(std::vector<Ranges> rows) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (!(rows[k][k].lower() > 0)) return false;
    for (std::size_t i = k + 1; i < rows.size(); ++i) {
      for (std::size_t j = i; j < rows.size(); ++j)
        rows[i][j] = rows[i][j] - (i == j ? sqr(rows[k][i]) : rows[k][i] * rows[k][j]) / rows[k][k];
    }
  }
  return true;
}

/// The function with its first two derivatives. One that does not exist is invalid.
class Jet {
 public:
  Jet(const Expr& function, const std::vector<Extent>& box)
      : size_(box.size()), value_(evaluator_.add(function)) {
    for (const Extent& extent : box) {
      variables_.push_back(evaluator_.add(extent.variable));
      const Expr slope = slope_of(function, extent.variable);
      slopes_.push_back(evaluator_.add(slope));
      for (const Extent& other : box) curvatures_.push_back(evaluator_.add(slope_of(slope, other.variable)));
    }
  }

  static Expr slope_of(const Expr& function, const Expr& variable) {
    try {
      return derivative(function, variable);
    } catch (const InputError&) {
      return Expr(1) / 0;
    }
  }

  void set(const Ranges& cell) {
    for (std::size_t i = 0; i < size_; ++i) evaluator_.set(variables_[i], cell[i]);
  }

  Interval value() { return evaluator_.scalar(value_); }
  Interval slope(std::size_t i) { return evaluator_.scalar(slopes_[i]); }
  Interval curvature(std::size_t i, std::size_t j) {
    return evaluator_.scalar(curvatures_[std::min(i, j) * size_ + std::max(i, j)]);
  }

 private:
  Evaluator<Interval> evaluator_;
  std::size_t size_, value_;
  std::vector<std::size_t> variables_, slopes_, curvatures_;
};

/// Keeps this true: the function is defined outside the open cells, and if it fails anywhere in the part of
/// the box that is searched, then a point at which it is least lies in an open cell.
class Search {
 public:
  Search(const Expr& function, const std::vector<Extent>& box, bool strict, std::size_t cells)
      : function_(function), box_(box), strict_(strict), cells_(cells), over_(function, box), at_(over_) {}

  /// The origin must not be inside a range of the part, except at its end.
  std::optional<Place> run(const Ranges& part) {
    part_ = part;
    for (open_ = {{part, 0}}; !open_.empty(); ++count_) {
      auto [cell, depth] = std::move(open_.back());
      open_.pop_back();
      if (count_ > cells_ || depth > max_depth || !reduce(cell, depth)) return middle(cell);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool suffices(const Interval& value) const {
    return strict_ ? value.lower() > 0 : value.lower() >= 0;
  }

  /// Proves the cell, or puts smaller ones in its place. False if the function fails in its middle.
  bool reduce(const Ranges& cell, int depth) {
    over_.set(cell);
    if (suffices(over_.value())) return true;
    const Place centre = middle(cell);
    at_.set(Ranges(centre.begin(), centre.end()));
    if (!(at_.value().upper() >= 0)) return false;
    std::vector<std::size_t> free;
    Ranges slopes(cell.size());
    for (std::size_t i = 0; i < cell.size(); ++i) {
      if (is_point(cell[i])) continue;
      free.push_back(i);
      slopes[i] = over_.slope(i);
    }
    if (over_.value().valid() && all_defined(slopes)) {
      if (by_slopes(cell, slopes, depth)) return true;
      for (const std::size_t i : free) {
        Interval narrow = at_.slope(i);
        for (const std::size_t j : free) narrow = narrow + over_.curvature(i, j) * (cell[j] - centre[j]);
        if (narrow.valid()) slopes[i] = intersect(slopes[i], narrow);
      }
      if (by_slopes(cell, slopes, depth) || by_origin(cell, free)) return true;
    }
    if (free.empty()) return false;
    split(cell, axis_to_split(cell, free, depth), depth);
    return true;
  }

  /// Where the function is monotone in a variable it is least on a face; and if strictly so, only on one of
  /// the whole part. Otherwise the mean-value form may prove the cell.
  bool by_slopes(Ranges cell, const Ranges& slopes, int depth) {
    const Place centre = middle(cell);
    Interval value = at_.value();
    bool is_smaller = false;
    for (std::size_t i = 0; i < cell.size(); ++i) {
      if (is_point(cell[i])) continue;
      const Interval& slope = slopes[i];
      value = value + slope * (cell[i] - centre[i]);
      if ((slope.lower() > 0 && cell[i].lower() > part_[i].lower()) ||
          (slope.upper() < 0 && cell[i].upper() < part_[i].upper()))
        return true;
      if (slope.lower() >= 0 || slope.upper() <= 0) {
        cell[i] = slope.lower() >= 0 ? cell[i].lower() : cell[i].upper();
        is_smaller = true;
      }
    }
    if (suffices(value)) return true;
    if (is_smaller) open_.emplace_back(std::move(cell), depth);
    return is_smaller;
  }

  [[nodiscard]] bool has_origin(const Ranges& cell) const {
    return std::ranges::equal(cell, box_, [this](const Interval& range, const Extent& extent) {
      return range.lower() == extent.origin || range.upper() == extent.origin ||
             !used_.contains(extent.variable.name());
    });
  }

  /// No enclosure settles a cell with a corner at which the function is 0. But by Taylor's theorem it is
  /// enough that it does not fall from there to first order, in exact arithmetic, and is convex on the cell.
  bool by_origin(const Ranges& cell, const std::vector<std::size_t>& free) {
    if (strict_ || !has_origin(cell)) return false;
    std::vector<Ranges> curvature;
    for (const std::size_t i : free) {
      Ranges& row = curvature.emplace_back(free.size());
      std::ranges::transform(free, row.begin(), [&](std::size_t j) { return over_.curvature(i, j); });
    }
    if (!is_definite(curvature)) return false;
    Substitution origin;
    for (const Extent& extent : box_) origin.emplace(extent.variable, extent.origin);
    const auto is_nonnegative = [&](const Expr& e) {
      return less_equal(Exact(0.0), evaluate<Exact>(value_at(e, origin))) == Truth::yes;
    };
    return is_nonnegative(function_) && std::ranges::all_of(free, [&](std::size_t i) {
             const Expr slope = Jet::slope_of(function_, box_[i].variable);
             return is_nonnegative(cell[i].lower() == box_[i].origin ? slope : -slope);
           });
  }

  /// How much the mean-value form would overestimate; infinite if it has no value.
  double doubt(const Ranges& cell, const std::vector<std::size_t>& free) {
    over_.set(cell);
    double sum = over_.value().valid() ? 0 : not_a_number;
    for (const std::size_t i : free) {
      if (!is_point(cell[i]))
        sum += (over_.slope(i).upper() - over_.slope(i).lower()) * (cell[i].upper() - cell[i].lower());
    }
    return std::isnan(sum) ? double{infinity} : sum;
  }

  /// The variable without whose range the least doubt is left. Where that tells nothing they take turns.
  std::size_t axis_to_split(const Ranges& cell, const std::vector<std::size_t>& free, int depth) {
    std::size_t best = free[static_cast<std::size_t>(depth) % free.size()];
    if (free.size() == 1 || has_origin(cell)) return best;
    double least = infinity;
    for (const std::size_t i : free) {
      Ranges thin = cell;
      thin[i] = middle(cell)[i];
      if (const double left = doubt(thin, free); left < least) std::tie(best, least) = std::pair(i, left);
    }
    return best;
  }

  void split(Ranges cell, std::size_t axis, int depth) {
    const Interval whole = cell[axis];
    const double cut = middle(cell)[axis];
    for (const Interval& half : {Interval(whole.lower(), cut), Interval(cut, whole.upper())}) {
      cell[axis] = half;
      open_.emplace_back(cell, depth + 1);
    }
  }

  Expr function_;
  std::set<std::string> used_ = variables_of({function_});
  const std::vector<Extent>& box_;
  bool strict_;
  std::size_t cells_;
  /// Over a cell, and at its middle.
  Jet over_, at_;
  Ranges part_;
  std::vector<std::pair<Ranges, int>> open_;
  std::size_t count_ = 0;
};

}  // namespace

std::optional<Place> find_doubt(const Expr& function, const std::vector<Extent>& box, bool strict,
                                std::size_t cells) {
  require_sound_arithmetic();
  const std::set<std::string> used = variables_of({function});
  std::vector<Ranges> parts{{}};
  for (const auto& [variable, range, origin] : box) {
    if (!(std::isfinite(range.lower()) && std::isfinite(range.upper())))
      return Place(box.size(), not_a_number);
    const double cut = std::clamp<double>(origin, range.lower(), range.upper());
    Ranges pieces{range};
    if (range.lower() < cut && cut < range.upper()) pieces = {{range.lower(), cut}, {cut, range.upper()}};
    if (!used.contains(variable.name())) pieces = {cut};
    for (const Ranges& part : std::exchange(parts, {})) {
      for (const Interval& piece : pieces) parts.emplace_back(part).push_back(piece);
    }
  }
  Search search(function, box, strict, cells);
  for (const Ranges& part : parts) {
    if (auto point = search.run(part)) return point;
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
