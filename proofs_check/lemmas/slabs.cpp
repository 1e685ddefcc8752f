#include "proofs_check/lemmas/slabs.hpp"

#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/lemmas/summation.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_slab_depth = 12;
constexpr int max_slabs_in_proof = 60;
/// Of slabs that had numbers, but whose lines were not proved.
constexpr int max_setbacks = 5;

/// A short decimal near that share of a range.
Rational point_in(const std::array<Rational, 2>& ends, double share) {
  const double width = Rational(ends[1] - ends[0]).get_d();
  const double place = ends[0].get_d() + share * width;
  for (int digits = 1;; ++digits) {
    if (Rational point = round_to_digits(place, digits); abs(point.get_d() - place) <= width / 12)
      return point;
  }
}

Slab thinned(Slab slab, std::size_t axis) {
  slab.at(axis)[0] = slab.at(axis)[1] * ratio(999, 1000);
  return slab;
}

class SlabSearch {
 public:
  SlabSearch(Groundwork& ground, StepBox& boxes, const Comparison& goal, const Expr& aggregate)
      : ground_(ground),
        boxes_(boxes),
        goal_(goal),
        is_norm_(aggregate.op() == Op::norm),
        room_(ground.sketch, goal.right - goal.left, aggregate),
        sign_(is_norm_ || room_({4, 0.1, 0.1}, 1e6) < room_({4, 0.1, 0.1}, -1e6) ? 1 : -1),
        summation_(ground, boxes, is_norm_ ? sqr(aggregate) : plus_scaled(0, sign_, aggregate),
                   {substitute(goal.right - goal.left, {{aggregate, 0}})}) {}

  std::optional<From> run() {
    if (!room_.is_scalar() || !summation_.whole() || !is_promising()) return std::nullopt;
    const auto row = cover(*summation_.whole(), 0);
    return row ? joined(*summation_.whole(), *row) : std::nullopt;
  }

 private:
  /// Lines that show the goal in slabs that lie side by side along an axis, or one line.
  struct Row {
    From from;
    std::optional<std::size_t> axis{};
  };

  /// The most that the sum may be.
  double allowed(const Scenario& scenario) {
    Span search{is_norm_ ? 0 : -1e9, 1e9};
    if (!(room_(scenario, sign_ * search.low) >= 0)) return not_a_number;
    for (int halving = 0; halving < 90; ++halving) {
      const double middle = (search.low + search.high) / 2;
      (room_(scenario, sign_ * middle) >= 0 ? search.low : search.high) = middle;
    }
    return is_norm_ ? sqr(search.low) : search.low;
  }

  Summation::Plan plan(const Slab& slab) { return summation_.plan(slab, allowance_); }

  /// No halving helps where a thin slab has no numbers.
  bool is_promising() {
    return std::ranges::all_of(std::array{100, 70, 40, 10}, [&](int percent) {
      Slab slab = *summation_.whole();
      slab[0][1] *= ratio(percent, 100);
      return plan(thinned(summation_.depends_on_theta() ? thinned(slab, 1) : slab, 0)).room > 0;
    });
  }

  std::optional<From> settle(const Slab& slab, const Summation::Plan& numbers) {
    const auto estimate = summation_.write(slab, allowance_, numbers);
    if (!estimate) return std::nullopt;
    ProofLine line{.show = {goal_}, .when = boxes_.when_of(slab)};
    const From given = estimate->from + ground_.limit(ground_.delta)->from;
    for (const From& more :
         {From(), ground_.assumed() + ground_.limits_for({goal_.left, goal_.right, estimate->bound})}) {
      line.from = given + more;
      if (auto from = more.empty() ? ground_.sketch.add(line) : ground_.follows(line)) return from;
    }
    return std::nullopt;
  }

  std::optional<From> joined(const Slab& slab, const Row& row) {
    if (!row.axis) return row.from;
    From cases = row.from;
    std::ranges::sort(cases, {}, [](const std::string& line) { return std::stoul(line); });
    return ground_.sketch.add(
        {.rule = Rule::cases, .show = {goal_}, .from = cases, .when = boxes_.when_of(slab)});
  }

  std::optional<Row> cover(const Slab& slab, int depth) {
    if (const Summation::Plan numbers = plan(slab); numbers.room > 0) {
      if (const auto from = settle(slab, numbers)) return Row{*from};
      ++setbacks_;
    }
    if (depth == max_slab_depth || ++slabs_ > max_slabs_in_proof || setbacks_ > max_setbacks ||
        Clock::now() > ground_.sketch.quest().deadline)
      return std::nullopt;
    const std::size_t axis =
        summation_.depends_on_theta() && plan(thinned(slab, 1)).room > plan(thinned(slab, 0)).room ? 1 : 0;
    Row row{{}, axis};
    for (const std::size_t moved : {1, 0}) {
      Slab half = slab;
      half.at(axis).at(moved) = point_in(slab.at(axis), 0.5);
      const auto part = cover(half, depth + 1);
      const auto from =
          part && part->axis != axis ? joined(half, *part) : std::optional(part.value_or(Row()).from);
      if (!part || !from) return std::nullopt;
      row.from = row.from + *from;
    }
    return row;
  }

  Groundwork& ground_;
  StepBox& boxes_;
  Comparison goal_;
  bool is_norm_;
  ScalarFormula room_;
  /// 1 if the goal bounds the aggregate from above.
  int sign_;
  Summation summation_;
  Summation::Allowance allowance_ = [this](const Scenario& scenario) { return allowed(scenario); };
  int slabs_ = 0;
  int setbacks_ = 0;
};

}  // namespace

std::optional<From> prove_by_slabs(Groundwork& ground, StepBox& boxes, const Comparison& goal) {
  const std::vector<Expr> bounded =
      outer_aggregates(sides(substitute({goal}, {{ground.delta, Expr::variable("delta")}})));
  if (goal.relation == Relation::equal || goal.left.is_vector() || goal.right.is_vector() ||
      bounded.size() != 1 || (bounded[0].op() != Op::norm && bounded[0].op() != Op::sum) ||
      names_any({bounded[0]}, {"delta"}))
    return std::nullopt;
  return SlabSearch(ground, boxes, goal, bounded[0]).run();
}

}  // namespace hlcp::detail
