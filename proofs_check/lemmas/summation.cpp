#include "proofs_check/lemmas/summation.hpp"

#include "core/expr/derivative.hpp"
#include "core/expr/exact_point.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/lemmas/formulas.hpp"

namespace hlcp::detail {
namespace {

constexpr int cuts_per_slab = 4;
constexpr std::size_t cells_for_a_cut = 10'000;

Expr offset_of_mean() { return sum_over(sqr(symbol::v())) - symbol::n(); }

Span span_of(const std::array<Rational, 2>& ends) { return {ends[0].get_d(), ends[1].get_d()}; }

/// The square of the distance from the origin, in which each side of the box counts as 1.
std::vector<double> distances(const Grid& grid) {
  Expr total = 0;
  for (const auto& [variable, range, origin] : grid.box())
    total = total + sqr((variable - origin) / Expr(Rational(magnitude(range - static_cast<double>(origin)))));
  return grid(total);
}

}  // namespace

Summation::Summation(Groundwork& ground, StepBox& boxes, const Expr& sum, const std::vector<Expr>& used)
    : ground_(ground), boxes_(boxes), sum_(sum), term_(term_of(sum)), spanning_(term_) {
  if (!boxes.whole(term_)) return;
  const Expr at_centre = StepBox::at_centre(term_);
  const bool is_square = sum.op() == Op::power;
  if (!is_square || !(value_at(at_centre, {{symbol::theta(), 0}, {Expr::variable("m"), 1}}) == 0)) {
    if (names_any({term_}, {"m"})) return;
    tangent_ = centre_ = scaled(at_centre, symbol::n());
    try {
      if (ground.sketch.algorithm().follows_mean(ground.sketch.stage()))
        tangent_ = plus_scaled(centre_, StepBox::at_centre(derivative(term_, Expr::variable("v")) / 2),
                               offset_of_mean());
    } catch (const InputError&) {
      return;
    }
    term_ = term_ - term_of(tangent_);
  }
  std::vector<Expr> all = used;
  all.push_back(centre_);
  uses_n_and_theta_ = {names_any(all, {"n"}), names_any(all, {"theta"})};
  collect_known_sums(names_any(used, {"n", "theta"}));
  for (const Known& known : known_) spanning_ = spanning_ + term_of(known.sum);
  whole_ = boxes.whole(spanning_);
}

bool Summation::depends_on_theta() const { return names_any({spanning_}, {"theta"}); }

Expr Summation::term_of(const Expr& sum) const {
  return boxes_.pointwise(premises_of(Rule::sum, at_most(sum, 0)).front().left);
}

std::optional<From> Summation::fourth_powers(bool of_b) {
  if (!of_b) return ground_.fourth_powers(ground_.entry.value(), sqr(ground_.delta), {});
  return ground_.fourth_powers(ground_.B, boxes_.reach().value().bound, boxes_.reach().value().from);
}

void Summation::collect_known_sums(bool has_parameters) {
  const Sketch& sketch = ground_.sketch;
  const Expr size = sqr(ground_.delta);
  const bool has_b = names_any({term_}, {"b"});
  known_.push_back({size, size, true});
  if (has_b && boxes_.reach()) {
    known_.push_back({sqr(norm_of(ground_.B)) - scaled(ground_.rho, sqr(norm_of(ground_.R))),
                      ground_.with_excess(0),
                      sketch.algorithm().text.problem_class == ProblemClass::skew && !ground_.excess,
                      [this] { return ground_.class_of_step(); }});
  }
  if (!names_any({term_, term_of(known_.back().sum)}, {"theta", "m"})) {
    known_.push_back({sqr(norm_of(sqr(ground_.entry.value()))), pow(ground_.delta, 4), false,
                      [this] { return fourth_powers(false).value_or(From()); }});
    if (has_b && boxes_.reach()) {
      known_.push_back({sqr(norm_of(sqr(ground_.B))), in_lowest_terms(sqr(boxes_.reach()->bound)), false,
                        [this] { return fourth_powers(true).value_or(From()); }});
    }
    return;
  }
  if (names_any({term_, term_of(known_.back().sum)}, {"theta"})) {
    const Expr steps = sqr(symbol::theta()) * symbol::n();
    const std::optional<Limit> most = has_parameters ? std::nullopt : ground_.limit(steps);
    known_.push_back(
        {steps, most ? Expr(most->value) : steps, false, [most] { return most.value_or(Limit()).from; }});
    if (!most) uses_n_and_theta_ = {true, true};
    if (sketch.algorithm().follows_mean(sketch.stage()))
      known_.push_back({symbol::theta() * offset_of_mean(), 0, true, [] { return From{"mean"}; }});
  }
  if (names_any({term_}, {"m"})) {
    const Expr drift = boxes_.mean - StepBox::at_centre(term_of(boxes_.products));
    known_.push_back({drift * (boxes_.products - boxes_.mean * symbol::n()), 0, true});
  }
}

std::vector<Scenario> Summation::scenarios_in(const Slab& slab) const {
  std::vector<Scenario> all = ground_.situation.scenarios(span_of(slab[0]), span_of(slab[1]));
  std::set<std::array<double, 3>> seen;
  std::erase_if(all, [&](const Scenario& scenario) {
    return !seen.insert({uses_n_and_theta_[0] ? scenario.n : 0, uses_n_and_theta_[1] ? scenario.theta : 0,
                         scenario.delta})
                .second;
  });
  return all;
}

std::optional<Envelope> Summation::envelope(const Grid& grid, const std::vector<Scenario>& scenarios,
                                            const std::vector<double>& allowed) {
  if (sum_.op() != Op::power || !(centre_ == 0) || names_any({spanning_}, {"theta", "m"}))
    return std::nullopt;
  const bool has_b = names_any({term_}, {"b"});
  ScalarFormula reach(ground_.sketch, has_b ? boxes_.reach()->bound : sqr(ground_.delta));
  double weight = 0;
  double least = infinity;
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    weight = max(weight, sqr(reach(scenarios[i]) / sqr(scenarios[i].delta)));
    least = min(least, allowed[i] / sqr(sqr(scenarios[i].delta)));
  }
  return fit_envelope(grid(boxes_.pointwise(sum_[0][0])), grid(boxes_.pointwise(sqr(ground_.entry.value()))),
                      grid(has_b ? sqr(Expr::variable("b")) : 0), weight, least);
}

Summation::Plan Summation::plan(const Slab& slab, const Allowance& allowance) {
  const auto box = boxes_.box_of(spanning_, slab);
  const std::vector<Scenario> scenarios = scenarios_in(slab);
  if (!box || scenarios.empty()) return {};
  Grid grid(*box);
  for (const std::vector<double>& point : cuts_[slab]) grid.add(point);
  FitRequest request{grid(term_), distances(grid)};
  ScalarFormula centre(ground_.sketch, centre_);
  // What is allowed beyond a few times the least at the rim is of no use, and would spoil the scale.
  const double rim = std::ranges::max(scenarios, {}, &Scenario::delta).delta;
  double least_at_rim = infinity;
  for (const Scenario& scenario : scenarios) {
    request.allowed.push_back(allowance(scenario) - centre(scenario));
    if (scenario.delta > 0.99 * rim) least_at_rim = min(least_at_rim, abs(request.allowed.back()));
  }
  for (double& allowed : request.allowed) allowed = min(allowed, 4 * least_at_rim);
  for (const Known& known : known_) {
    FitRequest::Column& column =
        request.columns.emplace_back(FitRequest::Column{grid(term_of(known.sum)), {}, known.any_sign});
    ScalarFormula value(ground_.sketch, known.value);
    std::ranges::transform(scenarios, std::back_inserter(column.total), std::ref(value));
  }
  // A bound of the fourth order leaves a combination no room at the centre.
  const bool is_of_fourth_order = slab[0][0] == 0 && request.allowed.front() / sqr(scenarios.front().delta) <
                                                         0.01 * least_at_rim / sqr(rim);
  if (auto found = is_of_fourth_order ? envelope(grid, scenarios, request.allowed) : std::nullopt)
    return {1, {}, found};
  if (is_of_fourth_order && sum_.op() == Op::power) return {};
  Fit fit = fit_multipliers(request);
  return {fit.room, std::move(fit.multipliers)};
}

Expr Summation::combination(const Plan& plan) const {
  Expr total = tangent_;
  for (std::size_t k = 0; k < known_.size(); ++k)
    total = plus_scaled(total, Expr(plan.multipliers[k]), known_[k].sum);
  return total;
}

std::optional<Estimate> Summation::write_combination(const Slab& slab, const Plan& plan) {
  const auto line =
      boxes_.within({.rule = Rule::sum, .show = {at_most(sum_, combination(plan))}}, spanning_, slab);
  auto from = line ? ground_.sketch.add(*line) : std::nullopt;
  if (!from) return std::nullopt;
  Expr values = 0;
  for (std::size_t k = 0; k < known_.size(); ++k) {
    if (plan.multipliers[k] == 0) continue;
    values = plus_scaled(values, Expr(plan.multipliers[k]), known_[k].value);
    from = *from + known_[k].from();
  }
  if (!(tangent_ == centre_)) from->emplace_back("mean");
  const Expr bound = plus_scaled(centre_, 1, in_lowest_terms(values));
  from = ground_.sketch.add({.show = {at_most(sum_, bound)}, .from = *from, .when = line->when});
  return from ? std::optional(Estimate{bound, *from}) : std::nullopt;
}

std::optional<Estimate> Summation::write_envelope(const Slab& slab, const Envelope& envelope) {
  Sketch& sketch = ground_.sketch;
  const bool has_b = names_any({term_}, {"b"});
  const Expr& w = sum_[0][0];
  const std::array parts{sqr(ground_.entry.value()), has_b ? sqr(ground_.B) : 0};
  const auto mixed = [](const std::array<Rational, 2>& weights, const Expr& first, const Expr& second) {
    return plus_scaled(scaled(Expr(weights[0]), first), Expr(weights[1]), second);
  };
  const Expr below = mixed(envelope.below, parts[0], parts[1]);
  const Expr above = mixed(envelope.above, parts[0], parts[1]);
  const Expr squares = mixed(envelope.squares, sqr(parts[0]), sqr(parts[1]));
  const auto line = boxes_.within({.show = within_range(-below, w, above)}, spanning_, slab);
  auto from = line ? sketch.add(*line) : std::nullopt;
  const auto by_cauchy =
      from ? sketch.add({.show = {at_most(sqr(below), squares), at_most(sqr(above), squares)},
                         .opaque = {parts.begin(), parts.begin() + (has_b ? 2 : 1)}})
           : std::nullopt;
  if (!by_cauchy) return std::nullopt;
  const Expr sums = mixed(envelope.squares, sqr(norm_of(parts[0])), has_b ? sqr(norm_of(parts[1])) : 0);
  std::vector opaque{below, above, squares};
  if (w.op() != Op::variable) opaque.push_back(w);
  from = sketch.add({.rule = Rule::sum,
                     .show = {at_most(sum_, sums)},
                     .from = *from + *by_cauchy,
                     .opaque = opaque,
                     .when = line->when});
  if (!from) return std::nullopt;
  const Expr bound =
      in_lowest_terms(mixed(envelope.squares, pow(ground_.delta, 4), has_b ? sqr(boxes_.reach()->bound) : 0));
  from =
      *from + fourth_powers(false).value_or(From()) + (has_b ? fourth_powers(true).value_or(From()) : From());
  from = sketch.add({.show = {at_most(sum_, bound)}, .from = *from, .when = line->when});
  return from ? std::optional(Estimate{bound, *from}) : std::nullopt;
}

std::optional<Estimate> Summation::write(const Slab& slab, const Allowance& allowance, Plan plan) {
  if (plan.envelope) return write_envelope(slab, *plan.envelope);
  for (int cut = 0; cut < cuts_per_slab && plan.room > 0 && !plan.envelope; ++cut) {
    if (auto estimate = write_combination(slab, plan)) return estimate;
    const auto point = find_doubt(term_of(combination(plan) - sum_), boxes_.box_of(spanning_, slab).value(),
                                  false, cells_for_a_cut);
    if (!point || std::ranges::count(cuts_[slab], *point) != 0) break;
    cuts_[slab].push_back(*point);
    Plan next = this->plan(slab, allowance);
    if (next.multipliers == plan.multipliers) break;
    plan = std::move(next);
  }
  return std::nullopt;
}

std::optional<Estimate> Summation::least_bound(bool as_number) {
  if (!whole_) return std::nullopt;
  ScalarFormula centre(ground_.sketch, centre_);
  const auto up_to = [&](double most) -> Allowance {
    return [&centre, most](const Scenario& scenario) { return centre(scenario) + most; };
  };
  Span search{1e-3, 100};
  while (search.high > 1.01 * search.low) {
    const double middle = sqrt(search.low * search.high);
    (plan(*whole_, up_to(middle)).room > 0 ? search.high : search.low) = middle;
  }
  for (const double room : {1.02, 1.2}) {
    const Rational most = digits_above(room * search.high, 3);
    auto estimate = write(*whole_, up_to(most.get_d()), plan(*whole_, up_to(most.get_d())));
    if (estimate && !as_number) return estimate;
    const Expr bound = plus_scaled(centre_, 1, Expr(most));
    const auto from = estimate
                          ? ground_.follows({.show = {at_most(sum_, bound)},
                                             .from = estimate->from + ground_.limit(ground_.delta)->from})
                          : std::nullopt;
    if (from) return Estimate{bound, *from};
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
