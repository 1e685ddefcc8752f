#include "proofs_check/lemmas/shapes.hpp"

#include "proofs_check/checker/fractions.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/lemmas/formulas.hpp"

namespace hlcp::detail {
namespace {

using Replace = std::function<std::optional<Expr>(const Expr&)>;

/// A sum of multiples of parts with each part replaced. Nothing if it is no such sum.
std::optional<Expr> with_parts(const Expr& e, const Replace& replace,
                               std::vector<Expr>* coefficients = nullptr) {
  if (auto replaced = replace(e)) return replaced;
  if (e.op() == Op::add || e.op() == Op::subtract) {
    const auto left = with_parts(e[0], replace, coefficients);
    const auto right = left ? with_parts(e[1], replace, coefficients) : std::nullopt;
    return right ? std::optional(Expr::apply(e.op(), {*left, *right})) : std::nullopt;
  }
  if (e.op() == Op::negate) {
    const auto inner = with_parts(e[0], replace, coefficients);
    return inner ? std::optional(-*inner) : std::nullopt;
  }
  for (const std::size_t place : {1, 0}) {
    if (e.op() != Op::multiply && !(e.op() == Op::divide && place == 0)) continue;
    if (!with_parts(e[place], replace)) continue;
    std::vector<Expr> arguments = e.arguments();
    arguments[place] = with_parts(e[place], replace, coefficients).value();
    if (coefficients != nullptr) coefficients->push_back(e[1 - place]);
    return e.op() == Op::multiply ? scaled(arguments[0], arguments[1]) : arguments[0] / arguments[1];
  }
  return std::nullopt;
}

bool fits(Rule rule, const Comparison& goal) try {
  return !premises_of(rule, goal).empty();
} catch (const ProofGap&) {
  return false;
}

bool has_root(const Expr& e) {
  return std::ranges::any_of(outer_atoms({e}), [](const Expr& atom) {
    return atom.op() != Op::variable && outer_aggregates({atom}) != std::vector{atom};
  });
}

/// The square, without the roots that it undoes.
Expr squared(const Expr& e) {
  if (e.op() == Op::sqrt) return e[0];
  return e.op() == Op::multiply || e.op() == Op::divide ? Expr::apply(e.op(), {squared(e[0]), squared(e[1])})
                                                        : sqr(e);
}

/// From the simplest on.
const std::vector<Rational>& shares_to_try() {
  static const std::vector<Rational> shares = [] {
    std::vector<Rational> all{1, 0};
    for (const int parts : {2, 3, 4, 5, 10, 20}) {
      for (int part = 1; part < parts; ++part) {
        if (std::ranges::count(all, ratio(part, parts)) == 0) all.push_back(ratio(part, parts));
      }
    }
    return all;
  }();
  return shares;
}

}  // namespace

ShapeProver::ShapeProver(Groundwork& ground, StepBox& boxes, const std::vector<Lemma>& lemmas)
    : ground_(ground), sketch_(ground.sketch), boxes_(boxes), lemmas_(lemmas) {}

ProofLine ShapeProver::with_all_facts(ProofLine line) {
  std::vector<Expr> formulas = sides(line.show);
  line.unfold = sketch_.unfolding(formulas);
  for (Expr& formula : formulas) formula = sketch_.unfolded(formula);
  line.from = ground_.assumed() + ground_.limits_for(formulas);
  if (names_any(formulas, {"b"})) line.from = line.from + ground_.class_fact();
  if (names_any(sides(sketch_.assumed()), {"tau"}) && ground_.limit(ground_.delta))
    line.from = line.from + ground_.limit(ground_.delta)->from;
  line.from = line.from + ground_.constants(formulas);
  return line;
}

std::optional<From> ShapeProver::in_one_coordinate(ProofLine line) {
  const ProofLine fullest = with_all_facts(line);
  // Where delta does not bound b, or mu becomes the mean, only a box has all the facts.
  const bool is_likely = sketch_.seems_to_follow(fullest);
  if (!is_likely && ground_.is_usual() && sketch_.rule().update != Update::mean) return std::nullopt;
  line.unfold = fullest.unfold;
  if (auto from = sketch_.add(line)) return from;
  const std::vector<Expr> formulas = sides(line.show);
  const Condition premises = premises_of(line.rule, line.show.back());
  if (line.show.back().relation == Relation::equal) return sketch_.add(fullest);

  const Expr room = premises.back().right - premises.back().left;
  const Expr term = boxes_.pointwise(substitute(room, {{ground_.delta, symbol::v()}}));
  if (const auto slab = boxes_.whole(term)) {
    if (!outer_aggregates({room}).empty()) line.from = ground_.limit(ground_.delta)->from;
    if (const auto boxed = boxes_.within(line, term, *slab)) {
      if (auto from = sketch_.add(*boxed)) return from;
    }
  }
  if (!is_likely) return std::nullopt;
  for (const Lemma& lemma : lemmas_) {
    const Comparison each = componentwise(lemma.fact.front());
    if (!(each.right == Expr::variable("v_plus", true)) ||
        !names_any(formulas, {"v_plus", "v_next", "r_plus", "r_next"}))
      continue;
    line.from = ground_.assumed() + lemma.from;
    line.unfold = sketch_.unfolding(formulas, {"v_plus"});
    if (auto from = sketch_.add(line)) return from;
  }
  const bool updated = names_any(formulas, {"r_next"}) && sketch_.rule().update != Update::none;
  if (names_any(formulas, {"r_plus", "r_next"}) && !ground_.facts_after_step(updated).empty()) {
    line.from = fullest.from + ground_.facts_after_step(updated);
    line.unfold = sketch_.unfolding(formulas, {updated ? "v_next" : "v_plus", "r"});
    if (auto from = sketch_.add(line)) return from;
  }
  if (!ground_.product_facts().empty()) {
    line.from = fullest.from + ground_.product_facts();
    line.unfold = sketch_.unfolding(formulas, {"r"});
    if (auto from = sketch_.add(line)) return from;
  }
  return sketch_.add(fullest);
}

std::optional<From> ShapeProver::by_adding(const Comparison& goal) {
  if (!fits(Rule::sum, goal)) return std::nullopt;
  if (auto from = in_one_coordinate({.rule = Rule::sum, .show = {goal}})) return from;
  if (!sketch_.algorithm().follows_mean(sketch_.stage())) return std::nullopt;
  const Condition by_mean = substitute({goal}, {{symbol::n(), sum_over(sqr(symbol::v()))}});
  const auto from = in_one_coordinate({.rule = Rule::sum, .show = by_mean});
  return from ? sketch_.add({.show = {goal}, .from = *from + From{"mean"}}) : std::nullopt;
}

std::optional<std::pair<Rational, From>> ShapeProver::find_share(const Candidate& candidate) {
  std::vector<Rational> likely;
  for (const Rational& share : shares_to_try()) {
    const auto line = share == 1 || ground_.is_usual() ? candidate(share) : std::nullopt;
    if (line && sketch_.seems_to_follow(with_all_facts(*line))) likely.push_back(share);
  }
  if (likely.empty()) return std::nullopt;
  // The simplest may be tight, and the one in the middle has the most room.
  const Rational simplest = likely.front();
  std::ranges::sort(likely);
  for (const Rational& share : {likely[likely.size() / 2], simplest}) {
    if (auto from = in_one_coordinate(candidate(share).value())) return std::pair(share, *from);
  }
  return std::nullopt;
}

Expr ShapeProver::shared(const Rational& share, const Expr& of_entry, const Expr& of_b, int degree) const {
  const Expr weight = degree == 2 ? ground_.rho : sqr(ground_.rho);
  return plus_scaled(scaled(Expr(share), of_entry), Expr(Rational(1 - share)),
                     weight == 1 ? of_b : of_b / weight);
}

From ShapeProver::sums_of_squares(const Rational& share) {
  const Expr size = sqr(ground_.delta);
  From from;
  if (share != 0) from = ground_.fourth_powers(ground_.entry.value(), size, {}).value_or(From());
  if (share != 1)
    from =
        from +
        ground_.fourth_powers(ground_.B, scaled(ground_.rho, size), ground_.class_of_step()).value_or(From());
  return from;
}

/// Roots in the coefficients would only slow the last line, which needs no more than their signs.
std::optional<From> ShapeProver::close(const Comparison& goal, const From& from,
                                       std::vector<Expr> coefficients) {
  std::erase_if(coefficients, [](const Expr& coefficient) { return !has_root(coefficient); });
  ProofLine line{.show = {goal}, .from = from + ground_.assumed(), .opaque = coefficients};
  for (const Expr& coefficient : coefficients) {
    const auto sign = ground_.follows(
        {.show = {below(0, coefficient)}, .from = ground_.assumed() + ground_.limits_for({coefficient})});
    line.from = line.from + sign.value_or(From());
  }
  return ground_.follows(line);
}

std::optional<From> ShapeProver::by_sums(const Comparison& goal) {
  const Expr size = sqr(ground_.delta);
  std::vector<Expr> coefficients;
  bool has_fourth_powers = false;
  const auto found = find_share([&](const Rational& share) -> std::optional<ProofLine> {
    const Replace replace = [&](const Expr& part) -> std::optional<Expr> {
      if (part == size) return shared(share, size, sqr(norm_of(ground_.B)), 2);
      if (part == pow(ground_.delta, 4)) {
        has_fourth_powers = true;
        return shared(share, sqr(norm_of(sqr(*ground_.entry))), sqr(norm_of(sqr(ground_.B))), 4);
      }
      const bool is_sum = part == 0 || part == symbol::n() || part.op() == Op::sum ||
                          (part.op() == Op::power && part[0].op() == Op::norm && part[1] == 2);
      return is_sum ? std::optional(part) : std::nullopt;
    };
    coefficients.clear();
    const auto left = with_parts(goal.left, replace, &coefficients);
    const auto right = with_parts(goal.right, replace, &coefficients);
    if (!left || !right || (*left == goal.left && *right == goal.right)) return std::nullopt;
    return ProofLine{.rule = Rule::sum, .show = {{*left, goal.relation, *right}}};
  });
  if (!found) return std::nullopt;
  return close(goal,
               found->second + (has_fourth_powers ? sums_of_squares(found->first) : ground_.class_of_step()),
               coefficients);
}

std::optional<From> ShapeProver::by_squares(const Comparison& goal) {
  const Expr size = sqr(ground_.delta);
  const auto factor = with_parts(
      goal.right, [&](const Expr& part) { return part == size ? std::optional<Expr>(1) : std::nullopt; });
  if (goal.left.op() != Op::norm || !factor) return std::nullopt;
  const Expr square = squared(*factor);
  const auto from = by_sums(at_most(sqr(goal.left), scaled(square, pow(ground_.delta, 4))));
  return from ? close(goal, *from, has_root(square) ? std::vector{*factor} : std::vector<Expr>())
              : std::nullopt;
}

std::optional<From> ShapeProver::by_triangle(const Comparison& goal) {
  if (goal.left.op() != Op::norm) return std::nullopt;
  const Expr& w = goal.left[0];
  const Expr bound = goal.relation == Relation::less ? Expr(ratio(999, 1000)) * goal.right : goal.right;
  std::vector<Expr> coefficients;
  bool has_squares = false;
  const auto form = [&](const Rational& share, bool of_norms) {
    const auto sized = [&](const Expr& u) { return of_norms ? norm_of(u) : u; };
    coefficients.clear();
    return with_parts(
        bound,
        [&](const Expr& part) -> std::optional<Expr> {
          if (part == sqrt(symbol::n())) return of_norms ? part : 1;
          if (part.op() == Op::norm) return of_norms ? part : abs(part[0]);
          if (!(part == sqr(ground_.delta))) return std::nullopt;
          has_squares = true;
          return shared(share, sized(sqr(*ground_.entry)), sized(sqr(ground_.B)), 2);
        },
        &coefficients);
  };
  const auto found = find_share([&](const Rational& share) -> std::optional<ProofLine> {
    const auto each = form(share, false);
    if (!each || (share != 1 && !has_squares)) return std::nullopt;
    return ProofLine{.show = within_range(-*each, w, *each)};
  });
  if (!found) return std::nullopt;
  const Comparison of_norms = at_most(goal.left, form(found->first, true).value());
  std::vector<Expr> opaque = coefficients;
  std::erase_if(opaque, [](const Expr& coefficient) { return !has_root(coefficient); });
  ProofLine line{.rule = Rule::norm, .show = {of_norms}, .from = found->second, .opaque = opaque};
  for (const Expr& coefficient : opaque) {
    const auto sign = ground_.follows(
        {.show = {below(0, coefficient)}, .from = ground_.assumed() + ground_.limits_for({coefficient})});
    line.from = line.from + sign.value_or(From());
  }
  if (w.op() != Op::variable) line.opaque.push_back(w);
  auto from = sketch_.add(line);
  if (!from || includes({of_norms}, goal)) return from;
  return close(goal, *from + (has_squares ? sums_of_squares(found->first) : From()), coefficients);
}

std::optional<From> ShapeProver::by_sharing(const Comparison& goal) {
  if (!ground_.entry || goal.relation == Relation::equal || goal.left.is_vector() || goal.right.is_vector())
    return std::nullopt;
  for (const auto attempt : {&ShapeProver::by_triangle, &ShapeProver::by_sums, &ShapeProver::by_squares}) {
    if (auto from = (this->*attempt)(goal)) return from;
  }
  // A number that is attained at the rim of the neighbourhood may bound the sum in proportion to delta².
  if (!goal.right.is_number() || !ground_.limit(ground_.delta)) return std::nullopt;
  const auto& [radius, of_radius] = *ground_.limit(ground_.delta);
  const Expr left = goal.left.op() == Op::norm ? sqr(goal.left) : goal.left;
  const Expr most = goal.left.op() == Op::norm ? sqr(goal.right) : goal.right;
  const auto from =
      radius > 0 ? by_adding(at_most(left, most / sqr(Expr(radius)) * sqr(ground_.delta))) : std::nullopt;
  return from ? sketch_.add({.show = {goal}, .from = *from + of_radius + ground_.assumed()}) : std::nullopt;
}

}  // namespace hlcp::detail
