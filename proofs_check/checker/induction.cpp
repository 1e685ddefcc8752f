#include "proofs_check/checker/induction.hpp"

#include "core/expr/print.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/checker/step_model.hpp"

namespace hlcp::detail {
namespace {

bool names_only_parameters(const std::vector<Expr>& formulas) {
  const std::set<std::string> parameters{"n", "theta", "tau", "kappa", "mu0", "eps"};
  return std::ranges::includes(parameters, variables_of(formulas));
}

/// An M with ceil(M) equal to the formula, if the formula's shape shows one.
std::optional<Expr> unrounded(const Expr& e) {
  if (e.is_integer()) return e;
  if (e.op() == Op::ceil) return e[0];
  const bool shifts = (e.op() == Op::add && e[0].is_integer()) ||
                      ((e.op() == Op::add || e.op() == Op::subtract) && e[1].is_integer());
  if (!shifts && e.op() != Op::max && e.op() != Op::min) return std::nullopt;
  const auto left = unrounded(e[0]);
  const auto right = unrounded(e[1]);
  return left && right ? std::optional(Expr::apply(e.op(), {*left, *right})) : std::nullopt;
}

Expr sum_of(const Expr& a, const Expr& b) {
  if (a == 0) return b;
  return b == 0 ? a : a + b;
}

/// A stage multiplies mu by at most 1 - rate <= exp(-rate).
Expr rate_of(const StageRule& rule, const InductionStage& stage) {
  if (rule.update == Update::mean) return 1 - stage.gap.value() / symbol::n();
  return one_minus(rule.shrink);
}

void require_fit(const Algorithm& algorithm, const Claim& claim) {
  if (algorithm.text.infeasible_start) throw ProofGap("the induction does not cover an infeasible start");
  if (claim.induction.size() != algorithm.stages.size())
    throw ProofGap("the induction needs one table for each stage");
  for (std::size_t i = 0; i < algorithm.stages.size(); ++i) {
    const StageRule& rule = algorithm.stages[i];
    if (!names_only_parameters({rule.shrink}))
      throw ProofGap("the induction needs updates that take the mean, or multiply mu by a constant");
    if (!variables_of(sides(claim.induction[i].invariant)).contains("delta"))
      throw ProofGap("an invariant must mention delta");
    if (!claim.induction[i].gap && (rule.update == Update::mean || i + 1 == algorithm.stages.size()))
      throw ProofGap("the last stage, and each that takes the mean, needs a bound on the gap");
  }
}

/// That the gap is at most eps after ceil(count) iterations.
Condition ends_within(const Algorithm& algorithm, const Claim& claim, const Expr& count) {
  Condition needed;
  Expr rate = 0;
  Expr earlier = 0;
  for (std::size_t i = 0; i < algorithm.stages.size(); ++i) {
    const StageRule& rule = algorithm.stages[i];
    if (rule.update == Update::formula) needed.push_back(below(0, rule.shrink));
    earlier = std::exchange(rate, sum_of(rate, rate_of(rule, claim.induction[i])));
  }
  needed.push_back(at_most(0, rate));
  const auto log_of_ratio = [](const Expr& gap) {
    return Expr::apply(Op::log, {Expr::variable("mu0") * gap / Expr::variable("eps")});
  };
  if (algorithm.stages.back().update == Update::mean) {
    // After k >= 0 iterations the gap is n mu <= n mu0 exp(-k rate).
    needed.insert(needed.end(), {below(-1, count), at_most(log_of_ratio(symbol::n()), count * rate)});
  } else {
    // After k >= 1 iterations it is at most gap mu0 exp(-(k - 1) rate - earlier).
    needed.insert(needed.end(), {below(0, count), at_most(log_of_ratio(claim.induction.back().gap.value()),
                                                          sum_of((count - 1) * rate, earlier))});
  }
  return needed;
}

}  // namespace

/// Leaving out an assumption about the end of the run only makes the claim stronger.
Condition assumptions_on_parameters(const Claim& claim) {
  Condition all = claim.assume;
  std::erase_if(all, [](const Comparison& part) { return !names_only_parameters({part.left, part.right}); });
  return all;
}

Expr one_minus(const Expr& e) { return e.op() == Op::subtract && e[0] == 1 ? e[1] : 1 - e; }

Expr before_rounding(const Expr& bound) { return unrounded(bound).value_or(bound - 1); }

InductionPart opening_of(const Standing& standing, const Claim& claim) {
  const Algorithm& algorithm = standing.algorithm;
  require_fit(algorithm, claim);
  // The class makes each Newton system solvable.
  InductionPart part{
      assumptions_on_parameters(claim), claim.induction.front().invariant, {standing.class_name()}};
  for (const StartCondition& start : standing.start) {
    if (std::ranges::count(claim.waives, start.name) != 0 || !start.ambiguities.empty() ||
        is_about_parameters(start.condition))
      continue;
    part.uses.insert(start.name);
    std::ranges::copy(start.condition, std::back_inserter(part.assume));
  }
  if (algorithm.follows_mean(0) && !part.uses.contains("mean"))
    throw ProofGap("the induction needs a start with mu as the mean");
  for (const auto& [left, relation, right, reversed] : claim.check) {
    if (!(left == Expr::variable("iterations")) || relation == Relation::equal ||
        !names_only_parameters({right})) {
      if (left == Expr::variable("gap") && relation == Relation::less_equal &&
          names_only_parameters({right})) {
        part.check.push_back(at_most(Expr::variable("eps"), right));
        continue;
      }
      throw ProofGap("the induction shows iterations <= and gap <= a formula in the parameters");
    }
    const Expr count = relation == Relation::less ? right - 1 : before_rounding(right);
    std::ranges::copy(ends_within(algorithm, claim, count), std::back_inserter(part.check));
  }
  return part;
}

Condition existence_of_step(const Algorithm& algorithm, std::size_t stage) {
  const StepModel model(algorithm, stage);
  const Expr& length = algorithm.stages.at(stage).length;
  Condition defined{equals(length, length)};
  // An invariant mentions delta. Where that is defined, so is the p that it is made of.
  if (!variables_of({model.abbreviations.at(Expr::variable("delta"))}).contains("r")) {
    const Expr& half_p =
        std::ranges::find(model.definitions, symbol::r(), &std::pair<Expr, Expr>::first)->second;
    defined.push_back(equals(half_p, half_p));
  }
  return defined;
}

InductionPart step_of(const Claim& claim, std::size_t stage) {
  const InductionStage& own = claim.induction.at(stage);
  InductionPart part{assumptions_on_parameters(claim)};
  std::ranges::copy(own.invariant, std::back_inserter(part.assume));
  for (const char* name : {"x_plus", "y_plus"})
    part.check.push_back(below(0, Expr::apply(Op::smallest, {Expr::variable(name, true)})));
  const Substitution afterwards{{symbol::v(), Expr::variable("v_next", true)},
                                {Expr::variable("delta"), Expr::variable("delta_next")}};
  std::ranges::copy(substitute(claim.induction[(stage + 1) % claim.induction.size()].invariant, afterwards),
                    std::back_inserter(part.check));
  if (own.gap) part.check.push_back(at_most(Expr::variable("gap_plus"), symbol::mu() * *own.gap));
  return part;
}

}  // namespace hlcp::detail
