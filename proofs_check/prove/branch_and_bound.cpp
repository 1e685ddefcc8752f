#include "proofs_check/prove/branch_and_bound.hpp"

#include <deque>

#include "proofs_check/prove/monotone_descent.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_open_boxes = 1'000'000;
constexpr int max_splits = 400;
constexpr std::size_t max_corner_dimension = 6;
/// Z3 helps with the first boxes, and after those only with boxes that intervals cannot finish.
constexpr std::size_t early_boxes = 3;
constexpr int max_splits_with_z3 = 6;

/// g > 0 or g >= 0.
struct Goal {
  Expr g;
  bool strict;

  template <Enclosure I>
  [[nodiscard]] Truth met_by(const I& value) const {
    return strict ? less(I(0.0), value) : less_equal(I(0.0), value);
  }
};

class Search {
 public:
  Search(const Obligation& obligation, const SearchLimits& limits, const Refuter& refuter)
      : obligation_(obligation),
        limits_(limits),
        refuter_(refuter),
        root_(bounding_box(obligation)),
        derivatives_(obligation.variables),
        fast_(derivatives_),
        at_corner_(derivatives_.variables()),
        descent_(derivatives_, obligation.variables, root_, limits.deadline) {
    for (const Comparison& c : obligation.alternatives)
      goals_.push_back({c.right - c.left, c.relation == Relation::less});
    const auto in_goals = variables_of(sides(obligation.alternatives));
    std::set<std::string> tied;
    for (const Comparison& c : obligation.hypotheses) {
      if (auto names = variables_of({c.left, c.right}); names.size() > 1) tied.merge(names);
    }
    for (std::size_t i = 0; i < root_.size(); ++i) {
      if (in_goals.contains(obligation.variables[i]) || tied.contains(obligation.variables[i]))
        relevant_.push_back(i);
    }
  }

  SearchResult run() {
    if (std::ranges::any_of(root_, &Side::empty)) return {true};
    std::deque<Box> open{root_};
    std::optional<Box> left;
    for (; !open.empty() && examined_ < limits_.boxes && open.size() < max_open_boxes &&
           Clock::now() < limits_.deadline;
         ++examined_) {
      const Box box = std::move(open.front());
      open.pop_front();
      const bool settled = settle(box);
      if (refuted_) return {};
      if (settled) continue;
      if (const auto variable = choose_variable(box)) {
        for (Box& half : split(box, *variable)) open.push_back(std::move(half));
      } else {
        left = hull(left.value_or(box), box);
      }
    }
    for (const Box& box : open) left = hull(left.value_or(box), box);
    return left ? SearchResult{false, describe(*left, obligation_.variables)} : SearchResult{true};
  }

 private:
  /// What `value` shows about the hypotheses.
  template <class Evaluate>
    requires Enclosure<std::invoke_result_t<Evaluate&, const Expr&>>
  Truth hypotheses(Evaluate& value) const {
    Truth all = Truth::yes;
    for (const Comparison& c : obligation_.hypotheses)
      all = both(all, compare(value(c.left), c.relation, value(c.right)));
    return all;
  }

  /// Whether the goal holds on the box, or no point of it meets the hypotheses.
  template <Enclosure I>
  bool enclosed(RangeForms<I>& forms, const Box& box) {
    forms.set(box);
    if (hypotheses(forms.over_box) == Truth::no) return true;
    for (const int order : {0, 1, relevant_.size() == 1 ? 4 : 2}) {
      if (std::ranges::any_of(
              goals_, [&](const Goal& goal) { return goal.met_by(forms(goal.g, order)) == Truth::yes; }))
        return true;
      if (!std::ranges::all_of(relevant_, [&](std::size_t i) { return box[i].bounded(); })) break;
    }
    return false;
  }

  bool enclosed_in_wide(const Box& box) {
    int splits = 0;
    for (const Side& side : box) splits = std::max(splits, side.splits);
    const long bits = splits < 24 && !relevant_.empty() ? 256 : 2048;
    const WorkingPrecision precision(bits);
    return enclosed(wide_.try_emplace(bits, derivatives_).first->second, box);
  }

  /// Whether a goal holds at the evaluator's point with room to spare.
  bool comfortable(BoxEvaluator<Interval>& value) {
    return hypotheses(value) == Truth::no || std::ranges::any_of(goals_, [&](const Goal& goal) {
             const Interval g = value(goal.g);
             return g.lower() > 1e3 * (g.upper() - g.lower());
           });
  }

  void offer(const Valuation& point) { refuted_ = refuted_ || refuter_(point); }

  /// Offers a doubtful corner, and points ever closer to it. Returns whether there was one.
  bool probe_corners(const Box& box) {
    bool doubtful = false;
    const Valuation centre = inner_point(box, obligation_.variables);
    for (std::size_t corner = 0; corner < std::size_t{1} << std::min(relevant_.size(), max_corner_dimension);
         ++corner) {
      Valuation point = centre;
      for (std::size_t k = 0; k < std::min(relevant_.size(), max_corner_dimension); ++k) {
        const std::size_t end = (corner >> k) & 1U;
        const Side& side = box[relevant_[k]];
        Rational& value = point[obligation_.variables[relevant_[k]]];
        // An infinite end is probed ever further out.
        const Rational far = power(10, std::min(side.splits * side.splits, 250));
        value = side.ends.at(end).value_or(value + (end == 0 ? -1 : 1) * far);
      }
      for (std::size_t i = 0; i < box.size(); ++i)
        at_corner_.set(i, Interval(point[obligation_.variables[i]]));
      if (comfortable(at_corner_)) continue;
      doubtful = true;
      offer(point);
      if (probed_.size() > 64 || !probed_.insert(point).second) continue;
      for (const long digits : {1, 2, 4, 7, 10, 13, 16, 20, 30, 60}) {
        Valuation near = point;
        for (auto& [name, value] : near) value += (centre.at(name) - value) * power(10, -digits);
        offer(near);
      }
    }
    return doubtful;
  }

  bool settle(const Box& box) {
    if (enclosed(fast_, box)) return true;
    const bool clear_at_centre = comfortable(fast_.at_centre);
    if (!clear_at_centre) offer(inner_point(box, obligation_.variables));
    if (!refuted_ && !clear_at_centre && enclosed_in_wide(box)) return true;
    const bool doubtful_corner = !refuted_ && probe_corners(box);
    const bool irregular =
        std::ranges::any_of(
            goals_, [&](const Goal& goal) { return !std::isfinite(magnitude(fast_.over_box(goal.g))); }) ||
        !std::ranges::all_of(relevant_, [&](std::size_t i) { return box[i].bounded(); });
    if (refuted_ || !(doubtful_corner || irregular)) return false;
    const auto descends = [&](bool with_z3) {
      return std::ranges::any_of(
          goals_, [&](const Goal& goal) { return descent_.proves(goal.g, goal.strict, box, with_z3); });
    };
    const bool large =
        std::ranges::all_of(box, [](const Side& side) { return side.splits <= max_splits_with_z3; });
    return descends(false) ||
           (limits_.with_z3 && (examined_ < early_boxes || (irregular && large)) && descends(true));
  }

  /// The variable that moves the goal most, or now and then the one that was split least.
  std::optional<std::size_t> choose_variable(const Box& box) {
    std::optional<std::size_t> chosen;
    std::pair<double, int> best;
    int level = 0;
    for (const Side& side : box) level += side.splits;
    const bool in_turn =
        goals_.empty() || (level % 2 == 1 && hypotheses(fast_.over_box) != Truth::yes && root_has_ties());
    for (const std::size_t i : relevant_) {
      if (box[i].is_point() || box[i].splits >= max_splits) continue;
      double smear = infinity;
      if (const auto& slope = in_turn ? std::nullopt : derivatives_(goals_.front().g, i);
          slope && box[i].bounded()) {
        smear = magnitude(fast_.over_box(*slope)) * nearest_double(*box[i].ends[1] - *box[i].ends[0]);
      }
      const std::pair score{std::isnan(smear) ? infinity : smear, -box[i].splits};
      if (!chosen || score > best) std::tie(chosen, best) = std::pair(i, score);
    }
    return chosen;
  }

  /// Whether some hypothesis is more than a bound on one variable.
  [[nodiscard]] bool root_has_ties() const {
    return std::ranges::any_of(obligation_.hypotheses, [](const Comparison& c) {
      return !(c.left.is_number() && c.right.op() == Op::variable) &&
             !(c.right.is_number() && c.left.op() == Op::variable);
    });
  }

  const Obligation& obligation_;
  const SearchLimits& limits_;
  const Refuter& refuter_;
  Box root_;
  std::vector<Goal> goals_;
  /// The variables that are worth splitting.
  std::vector<std::size_t> relevant_;
  Derivatives derivatives_;
  RangeForms<Interval> fast_;
  std::map<long, RangeForms<WideInterval>> wide_;
  BoxEvaluator<Interval> at_corner_;
  MonotoneDescent descent_;
  std::set<Valuation> probed_;
  std::size_t examined_ = 0;
  bool refuted_ = false;
};

}  // namespace

SearchResult branch_and_bound(const Obligation& obligation, const SearchLimits& limits,
                              const Refuter& refuter) {
  const auto& alternatives = obligation.alternatives;
  if (std::ranges::count(alternatives, Relation::equal, &Comparison::relation) == 0)
    return Search(obligation, limits, refuter).run();
  if (alternatives.size() != 1) throw std::logic_error("an equation cannot be one of several alternatives");
  const Comparison& equation = alternatives.front();
  SearchLimits first_half = limits;
  first_half.deadline = after(seconds_until(limits.deadline) / 2);
  SearchResult result = branch_and_bound(
      {obligation.variables, obligation.hypotheses, {at_most(equation.left, equation.right)}}, first_half,
      refuter);
  const SearchResult reverse = branch_and_bound(
      {obligation.variables, obligation.hypotheses, {at_most(equation.right, equation.left)}}, limits,
      refuter);
  return result.proved ? reverse : result;
}

}  // namespace hlcp::detail
