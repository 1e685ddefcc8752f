#include "proofs_check/lemmas/stage_prover.hpp"

#include "core/expr/print.hpp"
#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/lemmas/projection.hpp"
#include "proofs_check/lemmas/slabs.hpp"
#include "proofs_check/lemmas/summation.hpp"

namespace hlcp::detail {
namespace {

/// What a comparison is about, besides delta and the parameters. What follows an update of mu counts as the
/// same before it, and min(u) and max(u) count as u.
std::set<Expr> subjects_of(const Comparison& comparison, const Expr& delta) {
  const std::vector<Expr> formulas = sides(substitute({componentwise(comparison)}, {{delta, 0}}));
  const std::vector<Expr> aggregates = outer_aggregates(formulas);
  std::set<Expr> subjects;
  const auto add = [&](const Expr& subject) {
    subjects.insert(subject == Expr::variable("v_next", true) ? Expr::variable("v_plus", true) : subject);
  };
  for (const Expr& aggregate : aggregates) add(is_extreme(aggregate) ? aggregate[0] : aggregate);
  for (const Expr& side : formulas) {
    if (side.is_vector()) add(side);
  }
  return subjects;
}

/// Such as (1 - theta)^k, which no line has to look into.
std::vector<Expr> powers_in_k(const Comparison& goal) {
  std::vector<Expr> powers = subexpressions({goal.left, goal.right});
  std::erase_if(powers,
                [](const Expr& part) { return part.op() != Op::power || !names_any({part[1]}, {"k"}); });
  return powers;
}

}  // namespace

StageProver::StageProver(Sketch& sketch)
    : sketch_(sketch),
      ground_(sketch),
      boxes_(ground_,
             [this](const Expr& sum, bool as_number) {
               return Summation(ground_, boxes_, sum, {}).least_bound(as_number);
             }),
      shapes_(ground_, boxes_, lemmas_) {
  for (const Claim* lemma : sketch.quest().lemmas) {
    if (!lemma->covers(sketch.rule())) continue;
    for (const Comparison& part : substitute(lemma->check, sketch.model().abbreviations))
      lemmas_.push_back({{lemma->id}, {part}});
  }
}

std::optional<Expr> StageProver::gap_bound() {
  const auto& estimate = boxes_.gap_bound(true);
  return estimate ? std::optional(estimate->bound) : std::nullopt;
}

/// For dot(dx, dy), and the norm of a multiple of r or of b, such as p or dx - dy, or of v where the mean
/// gives that.
std::optional<From> StageProver::as_multiple(const Expr& aggregate) {
  if (aggregate.op() == Op::sum &&
      in_lowest_terms(aggregate[0] - sqr(symbol::r()) + sqr(Expr::variable("b", true))) == 0) {
    const Expr& inner_product = sketch_.model().abbreviations.at(Expr::variable("dxdy"));
    return sketch_.add({.rule = Rule::sum, .show = {equals(aggregate, inner_product)}});
  }
  if (aggregate.op() != Op::norm) return std::nullopt;
  From from;
  const auto relate = [&](const Expr& entry, const Expr& base, const Expr& total) {
    const Expr factor = in_lowest_terms(entry / base);
    const auto same = factor.is_number()
                          ? sketch_.add({.rule = Rule::sum,
                                         .show = {equals(sqr(aggregate), scaled(sqr(factor), total))},
                                         .unfold = sketch_.unfolding({base == symbol::v() ? aggregate : 0})})
                          : std::nullopt;
    from = from + same.value_or(From());
    return same.has_value();
  };
  if (sketch_.algorithm().follows_mean(sketch_.stage()) &&
      relate(sketch_.unfolded(aggregate[0]), symbol::v(), sum_over(sqr(symbol::v()))))
    from.emplace_back("mean");
  for (const Expr& base : {symbol::r(), Expr::variable("b", true)}) {
    if (aggregate[0] == base || relate(aggregate[0], base, sqr(norm_of(base)))) return from;
  }
  return from.empty() ? std::nullopt : std::optional(from);
}

std::optional<From> StageProver::from_scalars(const Comparison& goal) {
  ProofLine line{.show = {goal}};
  if (auto from = sketch_.add(line)) return from;
  for (const Expr& aggregate :
       outer_aggregates(sides(substitute({componentwise(goal)}, {{ground_.delta, 0}})))) {
    const auto known = is_extreme(aggregate) ? From() : as_multiple(aggregate);
    if (!known) return std::nullopt;
    line.from = line.from + *known;
  }
  if (names_any({goal.left, goal.right}, {"b"})) line.from = line.from + ground_.class_fact();
  if (auto from = sketch_.add(line)) return from;
  if (names_any(sides(sketch_.assumed()), {"is_skew"})) line.from.emplace_back("skew");
  if (names_any({goal.left, goal.right}, {"mu0"})) line.from.emplace_back("mu");
  line.from = line.from + ground_.assumed();
  return ground_.follows(line);
}

std::optional<From> StageProver::from_lemmas(const Comparison& goal) {
  const std::set<Expr> subjects = subjects_of(goal, ground_.delta);
  for (const Lemma& lemma : lemmas_) {
    if (subjects.empty() || subjects_of(lemma.fact.front(), ground_.delta) != subjects) continue;
    ProofLine line{.show = {goal}, .from = lemma.from, .opaque = powers_in_k(goal)};
    if (names_any({goal.left, goal.right}, {"v_next"}) && !names_any(sides(lemma.fact), {"v_next"}))
      line.unfold = {"v_next"};
    if (names_any({goal.left, goal.right}, {"mu0"})) line.from.emplace_back("mu");
    if (auto from = sketch_.add(line)) return from;
    // A lemma in theta and n is harder to use than the goal is to show afresh.
    if (names_any(sides(lemma.fact), {"theta"}) && names_any(sides(lemma.fact), {"n"})) continue;
    line.from = ground_.assumed() + line.from + ground_.constants(sides(sketch_.assumed())) +
                ground_.constants({goal.left, goal.right});
    if (auto from = sketch_.add(line)) return from;
  }
  return std::nullopt;
}

std::optional<From> StageProver::from_products(const Comparison& goal) {
  if (!subjects_of(goal, ground_.delta).contains(boxes_.products)) return std::nullopt;
  From from = ground_.gap_facts(boxes_.products);
  // Where a stage aims at a product that is the same in all coordinates, the gap is known exactly.
  const Expr aim = in_lowest_terms(sketch_.unfolded(sqr(symbol::v()) + 2 * symbol::v() * ground_.R));
  if (from.empty() && !aim.is_vector()) {
    const Expr total = scaled(aim, symbol::n()) + sqr(norm_of(ground_.R)) - sqr(norm_of(ground_.B));
    from = sketch_.add({.rule = Rule::sum, .show = {equals(boxes_.products, total)}, .unfold = {"r"}})
               .value_or(From());
  }
  if (from.empty()) return std::nullopt;
  ProofLine line{.show = {goal},
                 .from = from + ground_.class_of_step() + ground_.assumed(),
                 .opaque = powers_in_k(goal)};
  if (names_any({goal.left, goal.right}, {"mu0"})) line.from.emplace_back("mu");
  return ground_.follows(line);
}

std::optional<From> StageProver::positivity(const Comparison& goal) {
  const Comparison each = componentwise(goal);
  const bool of_x = each.right == Expr::variable("x_plus", true);
  if (!(each.left == 0) || !(of_x || each.right == Expr::variable("y_plus", true))) return std::nullopt;
  const Expr factor = Expr::apply(of_x ? Op::add : Op::subtract, {symbol::v() + ground_.R, ground_.B});
  const auto from = shapes_.in_one_coordinate({.show = {{0, each.relation, factor}}});
  if (!from) return std::nullopt;
  return sketch_.add({.show = {goal}, .from = *from, .unfold = {each.right.name()}});
}

std::optional<From> StageProver::prove(const Comparison& goal) {
  if (auto from = from_scalars(goal)) return from;
  if (auto from = from_lemmas(goal)) return from;
  if (auto from = positivity(goal)) return from;
  const Comparison each = componentwise(goal);
  if (each.left.is_vector() || each.right.is_vector()) return shapes_.in_one_coordinate({.show = {goal}});
  if (auto from = shapes_.by_adding(goal)) return from;
  if (auto from = from_products(goal)) return from;
  // A bound in theta and n is true for more than the file's theta, and its shape gives the shorter proof.
  const bool shape_first = names_any({goal.right}, {"theta"});
  if (auto from = shape_first ? shapes_.by_sharing(goal) : std::nullopt) return from;
  if (auto from = prove_by_slabs(ground_, boxes_, goal)) return from;
  if (auto from = shape_first ? std::nullopt : shapes_.by_sharing(goal)) return from;
  return prove_by_projection(ground_, boxes_, goal,
                             [this](const Comparison& simpler) { return prove(simpler); });
}

std::optional<std::vector<ProofLine>> StageProver::prove() {
  From all;
  for (const Comparison& goal : sketch_.check()) {
    const auto from = prove(goal);
    if (!from) {
      std::string& obstacle = sketch_.quest().obstacle;
      if (obstacle.empty() && sketch_.check().size() > 1)
        obstacle = "it did not show " + sketch_.text_of({goal}).text;
      return std::nullopt;
    }
    all = all + *from;
    lemmas_.push_back({*from, {goal}});
  }
  return sketch_.finish(all);
}

}  // namespace hlcp::detail
