#include "proofs_check/lemmas/step_box.hpp"

#include "core/expr/exact_point.hpp"
#include "proofs_check/lemmas/formulas.hpp"

namespace hlcp::detail {
namespace {

using Ends = std::array<Rational, 2>;

Extent extent_of(const char* name, const Ends& ends, int origin) {
  return {Expr::variable(name), {Interval(ends[0]).lower(), Interval(ends[1]).upper()}, origin};
}

}  // namespace

StepBox::StepBox(Groundwork& ground, Bounder bounder)
    : products(ground.sketch.model().abbreviations.at(Expr::variable("gap_plus"))[1]),
      mean(products / symbol::n()),
      ground_(ground),
      bounder_(std::move(bounder)) {}

Expr StepBox::pointwise(const Expr& formula) const {
  return as_pointwise(ground_.sketch, formula,
                      {{mean, Expr::variable("m")}, {ground_.B, Expr::variable("b")}});
}

Expr StepBox::at_centre(const Expr& term) {
  return in_lowest_terms(value_at(term, {{Expr::variable("v"), 1}, {Expr::variable("b"), 0}}));
}

std::optional<Slab> StepBox::whole(const Expr& term) {
  if (!std::ranges::includes(std::set<std::string>{"b", "m", "theta", "v"}, variables_of({term})) ||
      !ground_.window())
    return std::nullopt;
  Slab slab{{{0, ground_.limit(ground_.delta)->value}, {0, 1}}};
  if (names_any({term, pointwise(ground_.R)}, {"theta"})) {
    const auto& most = ground_.limit(symbol::theta());
    if (!most) return std::nullopt;
    slab[1][1] = most->value;
  }
  return slab;
}

Condition StepBox::when_of(const Slab& slab) {
  Condition when;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Expr quantity = axis == 0 ? ground_.delta : symbol::theta();
    const auto& [low, high] = slab.at(axis);
    if (low > 0) when.push_back(at_most(Expr(low), quantity));
    if ((axis == 0 || high < 1) && high < ground_.limit(quantity).value().value)
      when.push_back(at_most(quantity, Expr(high)));
  }
  return when;
}

const std::optional<Estimate>& StepBox::reach() {
  if (reach_) return *reach_;
  reach_.emplace();
  const From of_class = ground_.class_of_step();
  if (of_class.empty() || !ground_.rho.is_number()) return *reach_;
  if (ground_.is_usual()) return *reach_ = {ground_.with_excess(sqr(ground_.delta)), of_class};
  if (const auto of_r = bounder_(sqr(norm_of(ground_.R)), false)) {
    const Expr bound = ground_.with_excess(of_r->bound);
    if (const auto from = ground_.sketch.add(
            {.show = {at_most(sqr(norm_of(ground_.B)), bound)}, .from = of_class + of_r->from}))
      *reach_ = {bound, *from};
  }
  return *reach_;
}

const std::optional<Estimate>& StepBox::gap_bound(bool from_above) {
  const auto [known, is_new] = gap_bounds_.try_emplace(from_above);
  if (is_new) known->second = bounder_(from_above ? products : -products, true);
  return known->second;
}

std::optional<Ends> StepBox::range_of_b(const Slab& slab) {
  if (!reach()) return std::nullopt;
  if (reach()->bound == sqr(ground_.delta)) return Ends{-slab[0][1], slab[0][1]};
  ScalarFormula bound(ground_.sketch, reach()->bound);
  Span sizes;
  for (const Scenario& extreme : ground_.situation.extremes()) {
    for (const Rational& delta : slab[0]) sizes.take(bound({extreme.n, extreme.theta, delta.get_d()}));
  }
  if (!sizes.is_finite() || !(sizes.high > 0)) return std::nullopt;
  const Rational most = digits_above(sqrt(sizes.high) * (1 + 1e-5), 4);
  return Ends{-most, most};
}

std::optional<Ends> StepBox::range_of_mean(const Slab& slab) {
  const auto& fewest = ground_.limit(-symbol::n());
  if (!fewest || !gap_bound(true) || !gap_bound(false)) return std::nullopt;
  Span means;
  for (const bool from_above : {false, true}) {
    ScalarFormula bound(ground_.sketch, gap_bound(from_above)->bound / symbol::n());
    for (const Rational& theta : slab[1]) {
      for (const double n : {-fewest->value.get_d(), 1e12})
        means.take((from_above ? 1 : -1) * bound({n, theta.get_d(), 0}));
    }
  }
  if (!means.is_finite()) return std::nullopt;
  return Ends{digits_below(means.low - 1e-4, 3), digits_above(means.high + 1e-4, 4)};
}

std::optional<std::vector<Extent>> StepBox::box_of(const Expr& term, const Slab& slab) {
  const auto of_v = ground_.guess_window(slab[0][1].get_d());
  if (!of_v) return std::nullopt;
  std::vector<Extent> box{extent_of("v", *of_v, 1)};
  for (const char* name : {"b", "theta", "m"}) {
    if (!names_any({term}, {name})) continue;
    const auto ends = *name == 'b' ? range_of_b(slab) : (*name == 'm' ? range_of_mean(slab) : slab[1]);
    if (!ends) return std::nullopt;
    box.push_back(extent_of(name, *ends, *name == 'm' ? 1 : 0));
  }
  return box;
}

std::optional<ProofLine> StepBox::within(ProofLine line, const Expr& term, const Slab& slab) {
  Sketch& sketch = ground_.sketch;
  line.when = when_of(slab);
  const auto window = ground_.window(slab[0][1], when_of({slab[0], {0, 1}}));
  if (!window) return std::nullopt;
  line.from = line.from + window->from + ground_.limits_for({term}) + ground_.constants(sides(line.show));
  line.unfold = sketch.unfolding(sides(line.show));
  const auto confine = [&](const Expr& quantity, const std::optional<Ends>& ends, const From& from) {
    if (!ends) return false;
    if (quantity.op() != Op::variable) line.opaque.push_back(quantity);
    const auto added = sketch.add({.show = within_range(Expr((*ends)[0]), quantity, Expr((*ends)[1])),
                                   .from = from,
                                   .opaque = quantity == mean ? std::vector<Expr>() : line.opaque,
                                   .when = line.when});
    line.from = line.from + added.value_or(From());
    return added.has_value();
  };
  if (names_any({term}, {"b"}) && !(reach() && confine(ground_.B, range_of_b(slab),
                                                       reach()->from + ground_.limit(ground_.delta)->from +
                                                           ground_.limits_for({reach()->bound}))))
    return std::nullopt;
  if (names_any({term}, {"m"})) {
    const auto ends = range_of_mean(slab);
    if (!ends || !confine(mean, ends,
                          gap_bound(true)->from + gap_bound(false)->from +
                              ground_.limits_for({gap_bound(true)->bound})))
      return std::nullopt;
  }
  return line;
}

}  // namespace hlcp::detail
