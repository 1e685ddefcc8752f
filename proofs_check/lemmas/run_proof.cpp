#include "proofs_check/lemmas/run_proof.hpp"

#include "core/expr/exact_point.hpp"
#include "proofs_check/checker/induction.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/claims/vocabulary.hpp"
#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/lemmas/stage_prover.hpp"

namespace hlcp::detail {
namespace {

std::optional<Expr> logarithm_in(const std::vector<Expr>& formulas) {
  const std::vector<Expr> parts = subexpressions(formulas);
  const auto found =
      std::ranges::find_if(parts, [](const Expr& e) { return e.op() == Op::log && names_any({e}, {"eps"}); });
  return found == parts.end() ? std::nullopt : std::optional(*found);
}

/// The G of a bound in log(mu0 G/eps).
std::optional<Expr> gap_in_bound(const Claim& claim) {
  const auto logarithm = logarithm_in(sides(claim.check));
  if (!logarithm) return std::nullopt;
  Expr gap = (*logarithm)[0];
  if (gap.op() == Op::divide && gap[1] == Expr::variable("eps")) gap = gap[0];
  if (gap.op() == Op::multiply && gap[0] == Expr::variable("mu0")) gap = gap[1];
  if (names_any({gap}, {"mu0", "eps"}))
    gap = in_lowest_terms(substitute(gap, {{Expr::variable("mu0"), 1}, {Expr::variable("eps"), 1}}));
  return names_any({gap}, {"n"}) ? std::optional(gap) : std::nullopt;
}

class InductionSearch {
 public:
  InductionSearch(Quest& quest, bool as_typed)
      : quest_(quest), algorithm_(quest.standing.algorithm), claim_(quest.claim) {
    if (!claim_.induction.empty() && claim_.induction.size() != algorithm_.stages.size())
      throw ProofGap("the induction needs one table for each stage");
    for (std::size_t stage = claim_.induction.size(); stage < algorithm_.stages.size(); ++stage) {
      InductionStage& own = claim_.induction.emplace_back();
      own.invariant = neighbourhood(stage, as_typed);
      own.invariant_text = Sketch(quest_, stage, {}, {}).text_of(own.invariant);
      own.invariant = parse_condition(own.invariant_text, names());
    }
  }

  std::optional<Claim> run(const std::optional<Expr>& last_gap) {
    for (std::size_t stage = 0; stage < algorithm_.stages.size(); ++stage) {
      const bool takes_mean = algorithm_.stages[stage].update == Update::mean;
      if ((takes_mean || stage + 1 == algorithm_.stages.size()) &&
          !set_gap(stage, takes_mean ? std::nullopt : last_gap))
        return std::nullopt;
    }
    if (!open(opening_of(quest_.standing, claim_))) return std::nullopt;
    for (std::size_t stage = 0; stage < algorithm_.stages.size(); ++stage) {
      const InductionPart part = step_of(claim_, stage);
      Sketch sketch(quest_, stage, part.assume, part.check);
      auto proof = StageProver(sketch).prove();
      if (!proof) return std::nullopt;
      claim_.induction[stage].proof = std::move(*proof);
    }
    return claim_;
  }

 private:
  Names names() { return names_for(start_names(algorithm_), quest_.file, claim_); }

  /// The typed conditions on the start, or else those of the method.
  [[nodiscard]] Condition neighbourhood(std::size_t stage, bool as_typed) const {
    const bool in_tau = names_any({algorithm_.tau}, {"kappa"}) || !quest_.standing.fixes_tau ||
                        std::ranges::any_of(quest_.lemmas, [](const Claim* lemma) {
                          return names_any(sides(lemma->assume), {"tau"});
                        });
    Condition all;
    for (const StartCondition& start : quest_.standing.start_at(stage)) {
      if (is_about_parameters(start.condition) || quest_.waives(start.name) ||
          (start.implied && start.name == "mean") || (stage == 0 && start.implied == as_typed))
        continue;
      for (Comparison part : start.condition) {
        for (Expr* side : {&part.left, &part.right}) {
          if (!in_tau && names_any({*side}, {"tau"}))
            *side = value_at(*side, {{symbol::tau(), algorithm_.tau}});
        }
        all.push_back(part);
      }
    }
    if (!names_any(sides(all), {"delta"})) throw ProofGap("the conditions on the start do not bound delta");
    return all;
  }

  bool set_gap(std::size_t stage, std::optional<Expr> gap) {
    if (claim_.induction[stage].gap) return true;
    const InductionPart part = step_of(claim_, stage);
    Sketch sketch(quest_, stage, part.assume, part.check);
    if (!gap) gap = StageProver(sketch).gap_bound();
    if (!gap) return false;
    InductionStage& own = claim_.induction[stage];
    own.gap = parse_expression(own.gap_text.emplace(sketch.text_of(*gap)), names());
    return true;
  }

  /// For L <= count × rate, where the count is a multiple of a logarithm that is at least L.
  static std::optional<From> compare_counts(Groundwork& ground, const Comparison& goal) {
    const auto logarithm = logarithm_in({goal.right});
    if (!logarithm || goal.right.op() != Op::multiply) return std::nullopt;
    const Expr& rate = goal.right[1];
    Substitution unclamped;
    for (const Expr& part : subexpressions({goal.right[0]})) {
      if (part.op() == Op::max) unclamped.emplace(part, part[names_any({part[0]}, {"eps"}) ? 0 : 1]);
    }
    const Expr count = substitute(goal.right[0], unclamped);
    const Expr factor =
        in_lowest_terms(substitute(count, {{*logarithm, 1}}) - substitute(count, {{*logarithm, 0}}));
    const auto logarithms =
        ground.follows({.show = {at_most(goal.left, *logarithm)}, .from = ground.assumed()});
    const auto rates = ground.follows({.show = {at_most(1, factor * rate), below(0, rate)}});
    if (!logarithms || !rates) return std::nullopt;
    return ground.sketch.add({.show = {goal},
                              .from = *logarithms + *rates,
                              .opaque = rate.op() == Op::variable
                                            ? std::vector{goal.left, *logarithm}
                                            : std::vector{goal.left, *logarithm, rate}});
  }

  bool open(const InductionPart& part) {
    Sketch sketch(quest_, 0, part.assume, part.check, true);
    Groundwork ground(sketch);
    From all;
    for (const Comparison& goal : sketch.check()) {
      const bool of_start = !outer_aggregates({goal.left, goal.right}).empty() || goal.right.is_vector() ||
                            goal.left.is_vector();
      auto from = of_start ? std::nullopt : sketch.add({.show = {goal}});
      if (!from) from = compare_counts(ground, goal);
      if (!from) from = ground.follows({.show = {goal}, .from = of_start ? ground.assumed() : From()});
      if (!from) from = ground.follows({.show = {goal}, .from = ground.assumed()});
      if (!from) {
        quest_.obstacle = "the induction did not show " + sketch.text_of({goal}).text;
        return false;
      }
      all = all + *from;
    }
    auto proof = sketch.finish(all);
    claim_.proof = proof.value_or(std::vector<ProofLine>());
    return proof.has_value();
  }

  Quest& quest_;
  const Algorithm& algorithm_;
  Claim claim_;
};

}  // namespace

std::optional<Claim> with_induction(Quest& quest) {
  std::vector<std::optional<Expr>> gaps{std::nullopt};
  if (const auto gap = gap_in_bound(quest.claim); gap && !quest.standing.algorithm.follows_mean(0))
    gaps.insert(gaps.begin(), gap);
  std::optional<std::string> first_obstacle;
  for (const bool as_typed : {true, false}) {
    try {
      if (quest.standing.algorithm.text.infeasible_start)
        throw ProofGap("the induction does not cover an infeasible start");
      for (const auto& gap : gaps) {
        if (auto claim = InductionSearch(quest, as_typed).run(gap)) return claim;
        if (!first_obstacle) first_obstacle = quest.obstacle;
        quest.obstacle.clear();
      }
    } catch (const ProofGap& gap) {
      quest.obstacle = gap.what();
    }
  }
  quest.obstacle = first_obstacle.value_or(quest.obstacle);
  return std::nullopt;
}

}  // namespace hlcp::detail
