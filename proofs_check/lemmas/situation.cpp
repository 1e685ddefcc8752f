#include "proofs_check/lemmas/situation.hpp"

#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/lemmas/formulas.hpp"

namespace hlcp::detail {
namespace {

constexpr double largest_order = 1e6;
constexpr double largest_delta = 64;

/// The last point from `inside` towards `outside` at which it holds.
template <std::predicate<double> Holds>
double boundary(double inside, double outside, Holds holds) {
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = (inside + outside) / 2;
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

/// Those of some conditions that speak of scenarios alone.
class ScenarioTest {
 public:
  ScenarioTest(const Sketch& sketch, const Condition& conditions) {
    for (const Comparison& part : conditions) {
      ScalarFormula room(sketch, part.right - part.left);
      if (room.is_scalar() && !names_any({part.left, part.right}, {"k", "mu", "mu0", "eps"}))
        rooms_.emplace_back(std::move(room), part.relation == Relation::equal);
    }
  }

  bool operator()(const Scenario& scenario) {
    return std::ranges::all_of(rooms_, [&](auto& entry) {
      const double room = entry.first(scenario);
      return (entry.second ? -abs(room) : room) >= -1e-14;
    });
  }

 private:
  std::vector<std::pair<ScalarFormula, bool>> rooms_;
};

std::vector<double> orders_to_try() {
  std::vector<double> all{1};
  while (all.back() < largest_order)
    all.push_back(std::min(largest_order, std::ceil(all.back() * (all.back() < 20 ? 1.05 : 1.6))));
  return all;
}

}  // namespace

ScalarFormula::ScalarFormula(const Sketch& sketch, const Expr& formula, const Expr& quantity) {
  const std::array inputs{symbol::n(), symbol::theta(), Expr::variable("delta"), Expr::variable("?")};
  Substitution names{{sketch.model().abbreviations.at(inputs[2]), inputs[2]}, {quantity, inputs[3]}};
  for (const char* name : {"k", "mu", "mu0", "eps"}) names.emplace(Expr::variable(name), 1);
  const Expr written = sketch.algorithm().with_constants(substitute(formula, names));
  is_scalar_ = std::ranges::includes(variables_of({inputs.begin(), inputs.end()}), variables_of({written}));
  std::ranges::transform(inputs, inputs_.begin(),
                         [this](const Expr& input) { return evaluator_.add(input); });
  value_ = evaluator_.add(written);
}

double ScalarFormula::operator()(const Scenario& scenario, double quantity) {
  if (!is_scalar_) return not_a_number;
  const std::array values{scenario.n, scenario.theta, scenario.delta, quantity};
  for (std::size_t i = 0; i < values.size(); ++i) evaluator_.set(inputs_.at(i), values.at(i));
  return evaluator_.scalar(value_);
}

Situation::Situation(const Sketch& sketch) : sketch_(sketch) {
  const Quest& quest = sketch.quest();
  Condition conditions = sketch.assumed();
  for (const StartCondition& start : quest.standing.start) {
    if (is_about_parameters(start.condition) && !quest.waives(start.name))
      std::ranges::copy(start.condition, std::back_inserter(conditions));
  }
  ScenarioTest allows(sketch, conditions);
  ScalarFormula standing_theta(sketch, sketch.algorithm().theta);
  const auto add = [&](double n, double theta) {
    const auto with_delta = [&](double delta) { return allows({n, theta, delta}); };
    double inside = largest_delta;
    while (inside > 1e-9 && !with_delta(inside)) inside /= 1.5;
    if (!(0 < theta && theta < 1) || !with_delta(inside)) return;
    extremes_.push_back(
        {n, theta, inside == largest_delta ? infinity : boundary(inside, 1.5 * inside, with_delta)});
  };
  for (const double n : orders_to_try()) {
    if (quest.standing.fixes_theta() && !quest.waives("theta")) {
      add(n, standing_theta({n, 0, 0}));
      continue;
    }
    const double most = boundary(0, 1, [&](double theta) { return allows({n, theta, 1e-9}); });
    for (const double share : {1.0, 0.7, 0.4, 0.1, 0.01, 1e-4}) add(n, share * most);
  }
  for (const Comparison& part : sketch.assumed()) {
    const Comparison each = componentwise(part);
    const std::vector<Expr> both{each.left, each.right};
    if (outer_aggregates(both).empty() &&
        variables_of({sketch.unfolded(each.right - each.left)}) == std::set<std::string>{"v"})
      domain_.push_back(each);
  }
}

Span Situation::span_of(const Expr& formula) const {
  ScalarFormula value(sketch_, formula);
  const bool needs_delta = !outer_aggregates({formula}).empty();
  Span all;
  Span of_small_orders;
  for (const Scenario& extreme : extremes_) {
    for (const double share : {0.0, 0.5, 1.0}) {
      const double own = value({extreme.n, extreme.theta, needs_delta ? share * extreme.delta : 0});
      all.take(own);
      if (extreme.n < largest_order / 10) of_small_orders.take(own);
    }
  }
  if (all.high > 1.5 * abs(of_small_orders.high)) all.high = infinity;
  return all;
}

std::vector<Scenario> Situation::scenarios(Span delta, Span theta) const {
  constexpr int steps = 8;
  std::vector<Scenario> all;
  for (const Scenario& extreme : extremes_) {
    // One that is near stands in for the end of the range.
    const double nearest = std::clamp(extreme.theta, theta.low, theta.high);
    const double high = std::min(delta.high, extreme.delta * (1 - 1e-9));
    if (abs(nearest - extreme.theta) > 0.25 * nearest || high < delta.low) continue;
    for (int i = 0; i <= steps; ++i) {
      all.push_back({extreme.n * sqr(extreme.theta / nearest), nearest,
                     std::max(high / 100, delta.low + (high - delta.low) * i / steps)});
    }
  }
  return all;
}

std::vector<double> Situation::values_of_v(const Expr& entry, double radius, Span theta) const {
  Evaluator<double> evaluator;
  std::vector<std::size_t> rooms;
  for (const Comparison& part : domain_)
    rooms.push_back(evaluator.add(as_pointwise(sketch_, part.right - part.left)));
  const Expr pointwise = as_pointwise(sketch_, entry);
  if (!std::ranges::includes(std::set<std::string>{"theta", "v"}, variables_of({pointwise}))) return {};
  const std::size_t size = evaluator.add(abs(pointwise));
  const std::size_t v_slot = evaluator.add(Expr::variable("v"));
  const std::size_t theta_slot = evaluator.add(symbol::theta());
  const auto is_inside = [&](double v) {
    evaluator.set(v_slot, v);
    return std::ranges::all_of(rooms, [&](std::size_t room) { return evaluator.scalar(room) >= 0; }) &&
           std::ranges::any_of(std::array{theta.low, theta.high}, [&](double value) {
             evaluator.set(theta_slot, value);
             return evaluator.scalar(size) <= radius;
           });
  };
  constexpr int last = 400;
  const auto grid = [](int k) { return std::pow(1e4, std::pow(k / double{last}, 3)); };
  std::vector<double> all;
  for (int k = -last; k <= last; ++k) {
    if (!is_inside(grid(k))) continue;
    if (k > -last && !is_inside(grid(k - 1))) all.push_back(boundary(grid(k), grid(k - 1), is_inside));
    all.push_back(grid(k));
    if (k < last && !is_inside(grid(k + 1))) all.push_back(boundary(grid(k), grid(k + 1), is_inside));
  }
  return all;
}

Expr as_pointwise(const Sketch& sketch, const Expr& formula, const Substitution& first) {
  Expr result = formula;
  for (const auto& [name, meaning] : sketch.model().definitions)
    result = substitute(substitute(result, first), {{name, meaning}});
  Substitution scalars;
  for (const char* name : {"v", "b", "x", "y"})
    scalars.emplace(Expr::variable(name, true), Expr::variable(name));
  return sketch.algorithm().with_constants(substitute(substitute(result, first), scalars));
}

}  // namespace hlcp::detail
