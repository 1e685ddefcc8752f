#include "proofs_check/prove/branch_and_bound.hpp"

#include <deque>
#include <numeric>

#include "proofs_check/prove/algebra/search.hpp"
#include "proofs_check/prove/monotone_descent.hpp"
#include "proofs_check/prove/support/lowest_terms.hpp"
#include "proofs_check/prove/support/regions.hpp"

namespace hlcp::detail {
namespace {

/// The checker has to follow them all.
constexpr std::size_t max_boxes = 200'000;
constexpr int max_splits = 400;
constexpr std::size_t max_corner_dimension = 6;
/// Algebra helps with the first boxes, and after those only with boxes that intervals cannot finish.
constexpr std::size_t early_boxes = 3;
constexpr int max_splits_with_algebra = 6;
constexpr int splits_before_algebra = 8;
constexpr std::size_t cases_at_an_end = 200;
/// Enough for the checker to follow what double intervals found.
constexpr long checked_bits = 64;

/// A box that is still to be settled.
struct Region {
  Box box;
  /// How often each side was split.
  std::vector<int> splits;
  std::size_t node = 0;
};

/// The inferences that settle a region, or else split it between two further nodes.
struct Node {
  Proof proof{};
  std::optional<std::size_t> first_half{};
};

bool is_plain_bound(const Comparison& c) {
  return (c.left.is_number() && c.right.op() == Op::variable) ||
         (c.right.is_number() && c.left.op() == Op::variable);
}

class Search {
 public:
  Search(const Obligation& obligation, std::vector<Goal> goals, const SearchLimits& limits,
         const Refuter& refuter)
      : obligation_(obligation),
        limits_(limits),
        refuter_(refuter),
        root_(bounding_box(obligation)),
        goals_(std::move(goals)),
        derivatives_(obligation.variables),
        fast_(derivatives_),
        at_corner_(derivatives_.variables()),
        descent_(derivatives_, obligation.variables, limits.deadline) {
    std::ranges::transform(obligation.hypotheses, std::back_inserter(hypotheses_), as_fact);
    const auto in_goals = variables_of(sides(obligation.alternatives));
    std::set<std::string> tied;
    for (const Comparison& c : obligation.hypotheses) {
      // A goal without variables asks only whether any point meets the hypotheses.
      if (auto names = variables_of({c.left, c.right});
          names.size() > 1 || (in_goals.empty() && !is_plain_bound(c)))
        tied.merge(names);
    }
    for (std::size_t i = 0; i < root_.size(); ++i) {
      if (in_goals.contains(obligation.variables[i]) || tied.contains(obligation.variables[i]))
        relevant_.push_back(i);
    }
  }

  SearchResult run() {
    if (std::ranges::any_of(root_, &Side::empty)) return {};
    std::deque<Region> open{{root_, std::vector<int>(root_.size())}};
    std::optional<Box> left;
    for (; !open.empty() && examined_ < std::min(limits_.boxes, max_boxes) && Clock::now() < limits_.deadline;
         ++examined_) {
      const Region region = std::move(open.front());
      open.pop_front();
      auto proof = settle(region);
      if (refuted_) return {};
      if (proof) {
        nodes_[region.node].proof = std::move(*proof);
      } else if (const auto variable = choose_variable(region)) {
        split(region, *variable, open);
      } else {
        left = hull(left.value_or(region.box), region.box);
      }
    }
    for (const Region& region : open) left = hull(left.value_or(region.box), region.box);
    return left ? SearchResult{std::nullopt, describe(*left, obligation_.variables)}
                : SearchResult{whole_proof()};
  }

 private:
  void split(const Region& region, std::size_t variable, std::deque<Region>& open) {
    const Rational middle = inner_point(region.box[variable]);
    nodes_[region.node] = {{Cases{derivatives_.variables()[variable] - Expr(middle), sign::nonpositive}},
                           nodes_.size()};
    for (const std::size_t end : {1, 0}) {
      Region& half = open.emplace_back(Region{region.box, region.splits, nodes_.size()});
      half.box[variable].narrow(end, middle, end == 0);
      ++half.splits[variable];
      nodes_.emplace_back();
    }
  }

  [[nodiscard]] Proof whole_proof() const {
    Proof proof;
    for (std::vector<std::size_t> next{0}; !next.empty();) {
      const Node& node = nodes_[next.back()];
      next.pop_back();
      append(proof, node.proof);
      if (node.first_half) next.insert(next.end(), {*node.first_half + 1, *node.first_half});
    }
    return proof;
  }

  /// What `value` shows about the hypotheses.
  Truth hypotheses(BoxEvaluator<Interval>& value) const {
    Truth all = Truth::yes;
    for (const Comparison& c : obligation_.hypotheses)
      all = both(all, compare(value(c.left), c.relation, value(c.right)));
    return all;
  }

  /// A proof that a goal holds on the box, or that no point of it meets the hypotheses.
  template <Enclosure I>
  std::optional<Proof> enclosed(RangeForms<I>& forms, const Box& box, long bits) {
    const std::vector<Rational> centre = centre_of(box);
    forms.set(box, centre);
    for (const auto& [term, signs] : hypotheses_) {
      if ((signs_in(forms(term, 0)) & signs).empty())
        return Proof{Enclose{term, 0, bits}, Contradiction{term}};
    }
    for (const int order : {0, 1, relevant_.size() == 1 ? 4 : 2}) {
      for (const Goal& goal : goals_) {
        if (!goal.met_by(signs_in(forms(goal.g, order)))) continue;
        return Proof{Enclose{goal.g, order, bits, order > 0 ? centre : std::vector<Rational>()},
                     Contradiction{goal.g}};
      }
      if (!bounded(box)) break;
    }
    return std::nullopt;
  }

  std::optional<Proof> enclosed_in_wide(const Region& region) {
    const bool shallow = std::ranges::all_of(region.splits, [](int count) { return count < 24; });
    const long bits = shallow && !relevant_.empty() ? 256 : 2048;
    const WorkingPrecision precision(bits);
    return enclosed(wide_.try_emplace(bits, derivatives_).first->second, region.box, bits);
  }

  [[nodiscard]] bool bounded(const Box& box) const {
    return std::ranges::all_of(relevant_, [&](std::size_t i) { return box[i].bounded(); });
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
  bool probe_corners(const Region& region) {
    const Box& box = region.box;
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
        const int splits = region.splits[relevant_[k]];
        const Rational far = power(10, std::min(splits * splits, 250));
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

  std::optional<Proof> settle(const Region& region) {
    const Box& box = region.box;
    if (auto proof = enclosed(fast_, box, checked_bits)) return proof;
    if (!comfortable(fast_.at_centre)) {
      offer(inner_point(box, obligation_.variables));
      if (refuted_) return std::nullopt;
      if (auto proof = enclosed_in_wide(region)) return proof;
    }
    const bool doubtful_corner = probe_corners(region);
    const bool irregular = !bounded(box) || std::ranges::any_of(goals_, [&](const Goal& goal) {
      return !std::isfinite(magnitude(fast_.over_box(goal.g)));
    });
    if (refuted_ || !(doubtful_corner || irregular)) return std::nullopt;
    if (auto proof = irregular && limits_.with_algebra ? enclosed_without_poles() : std::nullopt)
      return proof;
    if (auto proof = at_irrational_end(region)) return proof;
    const bool large =
        std::ranges::all_of(region.splits, [](int count) { return count <= max_splits_with_algebra; });
    for (const bool with_algebra : {false, true}) {
      if (with_algebra && !(limits_.with_algebra && (examined_ < early_boxes || (irregular && large)))) break;
      for (const Goal& goal : goals_) {
        if (auto proof = descent_.prove(goal, box, with_algebra)) return proof;
      }
      if (auto proof = with_algebra ? excluded(box) : std::nullopt) return proof;
    }
    return std::nullopt;
  }

  /// No box settles a goal at a pole that has no rational place, but it may settle the goal times its
  /// divisors.
  std::optional<Proof> enclosed_without_poles() {
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      if (i == cleared_.size()) {
        const Expr multiple = without_poles(goals_[i].g, obligation_);
        cleared_.push_back({in_lowest_terms(multiple), multiple});
      }
      const Expr& term = cleared_[i].term;
      if (goals_[i].met_by(signs_in(fast_.over_box(term))))
        return Proof{cleared_[i], Enclose{term, 0, checked_bits}, Contradiction{term}};
    }
    return std::nullopt;
  }

  /// No box ends where a range does that ends at pi/2, say. On a small one, algebra has narrow bounds on the
  /// atoms, and the hypothesis itself.
  std::optional<Proof> at_irrational_end(const Region& region) {
    if (!limits_.with_algebra || relevant_.size() != 1 ||
        region.splits[relevant_[0]] != splits_before_algebra || !bounded(region.box) ||
        hypotheses(fast_.over_box) == Truth::yes)
      return std::nullopt;
    Obligation near = obligation_;
    std::ranges::copy(as_condition(region.box, near.variables), std::back_inserter(near.hypotheses));
    const auto proof = find_algebraic_proof(near, cases_at_an_end, sooner(limits_.deadline, 1));
    return proof ? std::optional(after_facts_of(region.box, near.variables, *proof)) : std::nullopt;
  }

  /// A proof that a hypothesis fails on the whole box, where intervals cannot tell because it has a pole.
  std::optional<Proof> excluded(const Box& box) {
    for (const auto& [term, signs] : hypotheses_) {
      if (signs == sign::zero || defined(fast_.over_box(term)) ||
          !(signs_in(fast_.at_centre(term)) & signs).empty())
        continue;
      if (auto proof = descent_.prove({signs.allows(1) ? -term : term, signs.allows(0)}, box, true))
        return proof;
    }
    return std::nullopt;
  }

  /// The variable that moves the goal most, or now and then the one that was split least.
  std::optional<std::size_t> choose_variable(const Region& region) {
    const auto& [box, splits, node] = region;
    std::optional<std::size_t> chosen;
    std::pair<double, int> best;
    const int level = std::reduce(splits.begin(), splits.end());
    const bool in_turn =
        goals_.empty() || (level % 2 == 1 && hypotheses(fast_.over_box) != Truth::yes && root_has_ties());
    for (const std::size_t i : relevant_) {
      if (box[i].is_point() || splits[i] >= max_splits) continue;
      double smear = infinity;
      if (const auto& slope = in_turn ? std::nullopt : derivatives_(goals_.front().g, i);
          slope && box[i].bounded()) {
        smear = magnitude(fast_.over_box(*slope)) * nearest_double(*box[i].ends[1] - *box[i].ends[0]);
      }
      const std::pair score{std::isnan(smear) ? infinity : smear, -splits[i]};
      if (!chosen || score > best) std::tie(chosen, best) = std::pair(i, score);
    }
    return chosen;
  }

  /// Whether some hypothesis is more than a bound on one variable.
  [[nodiscard]] bool root_has_ties() const {
    return !std::ranges::all_of(obligation_.hypotheses, is_plain_bound);
  }

  const Obligation& obligation_;
  const SearchLimits& limits_;
  const Refuter& refuter_;
  Box root_;
  std::vector<Fact> hypotheses_;
  std::vector<Goal> goals_;
  /// For each goal, as far as that was needed.
  std::vector<Identity> cleared_;
  /// The variables that are worth splitting.
  std::vector<std::size_t> relevant_;
  Derivatives derivatives_;
  RangeForms<Interval> fast_;
  std::map<long, RangeForms<WideInterval>> wide_;
  BoxEvaluator<Interval> at_corner_;
  MonotoneDescent descent_;
  std::set<Valuation> probed_;
  std::vector<Node> nodes_{1};
  std::size_t examined_ = 0;
  bool refuted_ = false;
};

}  // namespace

SearchResult branch_and_bound(const Obligation& obligation, const SearchLimits& limits,
                              const Refuter& refuter) {
  const auto& alternatives = obligation.alternatives;
  if (std::ranges::count(alternatives, Relation::equal, &Comparison::relation) == 0)
    return Search(obligation, goals_of(obligation), limits, refuter).run();
  if (alternatives.size() != 1) throw std::logic_error("an equation cannot be one of several alternatives");
  const Expr g = as_fact(alternatives.front()).term;
  SearchLimits first_half = limits;
  first_half.deadline = share_of(limits.deadline, 0.5);
  SearchResult first = Search(obligation, {{g, false}}, first_half, refuter).run();
  SearchResult second = Search(obligation, {{-g, false}}, limits, refuter).run();
  if (!first.proof || !second.proof) return first.proof ? second : first;
  Proof proof{Cases{g, sign::negative}};
  append(proof, *first.proof);
  append(proof, *second.proof);
  return {proof};
}

}  // namespace hlcp::detail
