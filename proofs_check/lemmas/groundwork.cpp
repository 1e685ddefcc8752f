#include "proofs_check/lemmas/groundwork.hpp"

#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/lemmas/formulas.hpp"

namespace hlcp::detail {
namespace {

Expr half_difference() { return Expr::variable("b", true); }

Expr rho_of(const Standing& standing) {
  if (standing.algorithm.text.problem_class != ProblemClass::p_star) return 1;
  return 1 + 4 * (standing.fixes_kappa ? Expr(standing.algorithm.kappa) : symbol::kappa());
}

std::optional<Rational> excess_of(const Sketch& sketch) {
  for (const auto& [left, relation, right, reversed] : sketch.assumed()) {
    if (sketch.rule().nu && left.is_number() &&
        right == sketch.model().abbreviations.at(Expr::variable("dxdy")))
      return std::max(Rational(0), Rational(-left.value()));
  }
  return std::nullopt;
}

std::optional<Expr> entry_of(const Expr& delta) try {
  const Expr square = premises_of(Rule::sum, at_most(sqr(delta), 0)).front().left;
  return square.op() == Op::power && outer_aggregates({square}).empty() ? std::optional(square[0])
                                                                        : std::nullopt;
} catch (const ProofGap&) {
  return std::nullopt;
}

}  // namespace

Groundwork::Groundwork(Sketch& own)
    : sketch(own),
      situation(own),
      delta(own.model().abbreviations.at(Expr::variable("delta"))),
      R(scaled(own.rule().length, symbol::r())),
      B(scaled(own.rule().length, half_difference())),
      rho(rho_of(own.quest().standing)),
      excess(excess_of(own)),
      entry(entry_of(delta)) {}

Expr Groundwork::with_excess(const Expr& of_r) const {
  return plus_scaled(scaled(rho, of_r), 1, Expr(excess.value_or(0)));
}

From Groundwork::assumed() const { return sketch.assumed().empty() ? From() : From{"assume"}; }

From Groundwork::constants(const std::vector<Expr>& formulas) const {
  const Standing& standing = sketch.quest().standing;
  std::vector<Expr> unfolded(formulas.size());
  std::ranges::transform(formulas, unfolded.begin(), [this](const Expr& e) { return sketch.unfolded(e); });
  From names;
  for (const char* name : {"tau", "kappa"}) {
    const auto value = standing_value(standing, name);
    if (!value || !names_any(unfolded, {name}) || sketch.quest().waives(name)) continue;
    names.emplace_back(name);
    unfolded.push_back(*value);
  }
  return names;
}

std::optional<From> Groundwork::follows(ProofLine line) {
  if (auto added = sketch.add(line)) return added;
  std::vector<Expr> formulas = sides(line.show);
  if (std::ranges::count(line.from, "assume") != 0)
    std::ranges::copy(sides(sketch.assumed()), std::back_inserter(formulas));
  const auto with = [&](const From& more) {
    const std::size_t before = line.from.size();
    line.from = line.from + more;
    return line.from.size() > before ? sketch.add(line) : std::nullopt;
  };
  if (auto added = with(constants(formulas))) return added;
  if (!names_any(formulas, {"theta", "n"})) return std::nullopt;
  const Quest& quest = sketch.quest();
  From standing;
  if (quest.standing.fixes_theta() && !quest.waives("theta") && names_any(formulas, {"theta"}))
    standing = From{"theta"} + constants({sketch.algorithm().theta});
  if (auto added = with(standing)) return added;
  for (const StartCondition& start : quest.standing.start) {
    if (is_about_parameters(start.condition) && !quest.waives(start.name)) standing.push_back(start.name);
  }
  return with(standing);
}

const std::optional<Limit>& Groundwork::limit(const Expr& formula) {
  const auto [known, is_new] = limits_.try_emplace(formula);
  const double most = is_new ? situation.span_of(formula).high : infinity;
  if (!std::isfinite(most)) return known->second;
  for (const Rational& value : guesses_above(most, 1e-5)) {
    const bool of_lower = formula.op() == Op::negate;
    const Condition show{of_lower ? at_most(Expr(-value), formula[0]) : at_most(formula, Expr(value))};
    if (const auto from = follows({.show = show, .from = assumed()})) return known->second = {value, *from};
  }
  return known->second;
}

From Groundwork::limits_for(const std::vector<Expr>& formulas) {
  From all;
  for (const auto& [name, bounded] : {std::pair{"theta", symbol::theta()}, {"n", -symbol::n()}}) {
    if (names_any(formulas, {name})) all = all + limit(bounded).value_or(Limit()).from;
  }
  return all;
}

From Groundwork::class_fact() {
  if (class_fact_) return *class_fact_;
  const Standing& standing = sketch.quest().standing;
  if (excess) return assumed();
  if (sketch.rule().nu || sketch.quest().waives(standing.class_name())) return {};
  if (rho == 1 && standing.algorithm.text.problem_class != ProblemClass::p_star)
    return {standing.class_name()};
  const Expr b_size = sqr(norm_of(half_difference()));
  const Expr r_size = sqr(norm_of(symbol::r()));
  const Expr total = step_axiom(standing, sketch.stage(), "class").fact.right;
  const auto summed =
      sketch.add({.rule = Rule::sum, .show = {at_most(total, (1 + 4 * symbol::kappa()) * r_size - b_size)}});
  const From from = summed.value_or(From()) + From{"class"} + constants({symbol::kappa()});
  return class_fact_.emplace(
      sketch.add({.show = {at_most(b_size, scaled(rho, r_size))}, .from = from}).value_or(From()));
}

From Groundwork::class_of_step() {
  if (class_of_step_) return *class_of_step_;
  From from = class_fact();
  const Expr& length = sketch.rule().length;
  if (!(length == 1)) {
    const auto in_full = [&](const Expr& part) {
      return equals(sqr(norm_of(part)), sqr(length) * sqr(norm_of(part[1])));
    };
    from = from + sketch.add({.rule = Rule::sum, .show = {in_full(R), in_full(B)}}).value_or(From());
  }
  const bool is_skew = sketch.algorithm().text.problem_class == ProblemClass::skew && !excess;
  const Comparison fact = (is_skew ? equals : at_most)(sqr(norm_of(B)), with_excess(sqr(norm_of(R))));
  return class_of_step_.emplace(sketch.add({.show = {fact}, .from = from}).value_or(From()));
}

std::optional<From> Groundwork::fourth_powers(const Expr& u, const Expr& most, const From& given) {
  const auto [known, is_new] = fourth_powers_.try_emplace(u);
  if (!is_new) return known->second;
  const Expr size = sqr(norm_of(u));
  const Expr powers = sqr(norm_of(sqr(u)));
  const auto summed = sketch.add({.rule = Rule::sum, .show = {at_most(powers, size * size)}, .opaque = {u}});
  if (summed)
    known->second =
        sketch.add({.show = {at_most(powers, in_lowest_terms(sqr(most)))}, .from = *summed + given});
  return known->second;
}

std::optional<std::array<Rational, 2>> Groundwork::guess_window(double radius) const {
  const std::vector<double> values =
      situation.values_of_v(entry.value(), radius, situation.span_of(symbol::theta()));
  if (values.empty() || values.front() < 1.01e-4 || values.back() > 0.99e4) return std::nullopt;
  const auto [low, high] = std::minmax({values.front(), values.back(), 1 - 1e-6, 1 + 1e-6});
  return std::array<Rational, 2>{1 - digits_above((1 - low) * (1 + 1e-5), 4),
                                 1 + digits_above((high - 1) * (1 + 1e-5), 4)};
}

const std::optional<Window>& Groundwork::window() {
  if (window_) return *window_;
  window_.emplace();
  std::string& obstacle = sketch.quest().obstacle;
  if (!entry || !limit(delta)) {
    obstacle = entry ? "its assumptions do not bound delta" : "the proximity is not a norm";
    return *window_;
  }
  const Limit radius = *limit(delta);
  const auto ends = guess_window(radius.value.get_d());
  if (!ends) {
    obstacle =
        "its assumptions do not keep v away from 0 and from infinity; a bound on min(v) may be missing";
    return *window_;
  }
  Condition each = within_range(Expr(-radius.value), *entry, Expr(radius.value));
  std::ranges::copy(situation.domain(), std::back_inserter(each));
  const auto entries =
      sketch.add({.show = each, .from = radius.from + (situation.domain().empty() ? From() : assumed())});
  const auto from =
      entries ? sketch.add({.show = within_range(Expr((*ends)[0]), symbol::v(), Expr((*ends)[1])),
                            .from = *entries + constants(sides(each)) + limits_for({sketch.unfolded(*entry)}),
                            .unfold = sketch.unfolding(sides(each))})
              : std::nullopt;
  if (from) window_->emplace((*ends)[0], (*ends)[1], *from);
  return *window_;
}

std::optional<Window> Groundwork::window(const Rational& radius, const Condition& when) {
  if (!window() || radius >= limit(delta)->value) return window();
  const auto ends = guess_window(radius.get_d());
  if (!ends) return std::nullopt;
  const auto from =
      sketch.add({.show = within_range(Expr((*ends)[0]), symbol::v(), Expr((*ends)[1])),
                  .from = window()->from + constants({*entry}) + limits_for({sketch.unfolded(*entry)}),
                  .unfold = sketch.unfolding({*entry}),
                  .when = when});
  return from ? std::optional(Window{(*ends)[0], (*ends)[1], *from}) : std::nullopt;
}

std::optional<From> Groundwork::about_v(const Condition& show) {
  ProofLine line{.show = show, .from = constants(sides(show)), .unfold = {"r"}};
  if (auto added = sketch.add(line)) return added;
  const From own = std::exchange(line.from, line.from + assumed());
  if (auto added = sketch.add(line)) return added;
  line.from = own + window().value_or(Window()).from;
  return sketch.add(line);
}

From Groundwork::bound_product(const std::vector<double>& values, bool from_above) {
  const Expr surplus = sqr(symbol::v() + symbol::r()) - 1;
  const Expr v = Expr::variable("v");
  Componentwise<double> ratio(as_pointwise(sketch, surplus / sqr(symbol::r())), v);
  double most = -infinity;
  for (const double value : values) {
    if (abs(value - 1) > 1e-4) most = max(most, (from_above ? 1 : -1) * ratio.at(value));
  }
  if (!std::isfinite(most)) return {};
  for (const Rational& guess : guesses_above(most, 2e-3)) {
    const Expr bound = plus_scaled(1, Expr(from_above ? guess : Rational(-guess)), sqr(symbol::r()));
    const Comparison fact = from_above ? at_most(surplus[0], bound) : at_most(bound, surplus[0]);
    if (auto from = about_v({fact})) {
      products_.push_back(fact);
      return *from;
    }
  }
  return {};
}

const From& Groundwork::product_facts() {
  if (product_facts_) return *product_facts_;
  From& facts = product_facts_.emplace();
  if (!(R == symbol::r()) || names_any({sketch.rule().p}, {"theta", "n"})) return facts;
  const Expr middle = symbol::v() + symbol::r();
  products_ = {equals(sqr(middle), 1)};
  if (auto exact = about_v({equals(middle, 1)})) return facts = *exact;
  auto sign = about_v({at_most(1, middle)});
  if (!sign) sign = about_v({below(0, middle)});
  facts = sign.value_or(From());
  products_ = {equals(sqr(middle), 1 + sqr(symbol::r()))};
  if (auto exact = about_v(products_)) return facts = facts + *exact;
  products_.clear();
  const double radius = entry && limit(delta) ? limit(delta)->value.get_d() : infinity;
  const std::vector<double> values = situation.values_of_v(entry.value_or(symbol::r()), radius, {0, 0});
  facts = facts + bound_product(values, true);
  return facts = facts + bound_product(values, false);
}

const From& Groundwork::facts_after_step(bool updated) {
  const auto [known, is_new] = facts_after_step_.try_emplace(updated);
  if (!is_new) return known->second;
  const From from = product_facts() + assumed() + class_fact() + constants(sides(sketch.assumed()));
  if (products_.empty() || (updated && sketch.rule().update != Update::formula)) return known->second;
  const Expr v_after = Expr::variable(updated ? "v_next" : "v_plus", true);
  const Expr product = scaled(updated ? sketch.rule().shrink : 1, sqr(v_after));
  Condition show = substitute(products_, {{sqr(symbol::v() + symbol::r()), product + sqr(B)}});
  show.push_back(below(0, v_after));
  return known->second =
             sketch.add({.show = show, .from = from, .unfold = sketch.unfolding({v_after}, {"r"})})
                 .value_or(From());
}

const From& Groundwork::gap_facts(const Expr& products) {
  if (gap_facts_) return *gap_facts_;
  const From from = product_facts();
  From& facts = gap_facts_.emplace();
  for (const Comparison& fact : products_) {
    const auto summed = [&](const Expr& side) {
      if (side == sqr(symbol::v() + symbol::r())) return products + sqr(norm_of(B));
      const Expr weight = in_lowest_terms((side - 1) / sqr(symbol::r()));
      return plus_scaled(symbol::n(), weight, sqr(norm_of(symbol::r())));
    };
    facts = facts + sketch
                        .add({.rule = Rule::sum,
                              .show = {{summed(fact.left), fact.relation, summed(fact.right)}},
                              .from = from})
                        .value_or(From());
  }
  return facts;
}

}  // namespace hlcp::detail
