#include "proofs_check/coq/argument.hpp"

#include <fmt/format.h>

#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/checker/counterexample.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/coq/model.hpp"
#include "proofs_check/coq/replay.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail::coq {
namespace {

constexpr double seconds_for_a_gap = 10;
/// The size of a known comparison that is still worth giving to the prover.
constexpr double largest_hint = 60;

Assertion in_each_coordinate(Assertion assertion) {
  static_cast<Comparison&>(assertion) = componentwise(assertion);
  return assertion;
}

}  // namespace

Argument::Argument(Module& module, const Assertions& known, std::vector<Implication> rules)
    : data_(module, Model::variables()), rules_(std::move(rules)) {
  for (const Assertion& assertion : known) learn(assertion);
}

void Argument::learn(const Assertion& assertion) {
  if (!known_.insert(assertion).second) return;
  history_.push_back(assertion);
  Assertion plain = assertion;
  plain.reversed = false;
  if (const Assertion spread = in_each_coordinate(plain); !knows(spread))
    infer("Spread " + data_(plain), {spread});
}

void Argument::infer(const std::string& inference, const Assertions& conclusions) {
  steps_.push_back("Infer " + data_.module().share(inference));
  for (const Assertion& conclusion : conclusions) learn(conclusion);
}

bool Argument::tries(const Assertion& assertion) {
  if (knows(assertion) || by_rule(assertion)) return true;
  Assertion plain = assertion;
  plain.reversed = false;
  const Assertion spread = in_each_coordinate(plain);
  if (contains({spread}, assertion)) return by_prover(assertion);
  if (!tries(spread)) return false;
  infer("Gather " + data_(plain), {assertion});
  return true;
}

void Argument::ensure(const Assertion& assertion) {
  if (!tries(assertion)) {
    throw Unexportable(fmt::format("Coq needs a proof that {}{}, and none was found",
                                   assertion.denied ? "not " : "", shortened(to_text(Condition{assertion}))));
  }
}

void Argument::ensure(const Assertions& assertions) {
  for (const Assertion& assertion : assertions) ensure(assertion);
}

bool Argument::by_rule(const Assertion& assertion) {
  const auto gives = [&](const Assertion& conclusion) {
    return contains({conclusion, in_each_coordinate(conclusion)}, assertion);
  };
  const auto is_at_hand = [&](const Assertion& premise) {
    return knows(premise) || knows(in_each_coordinate(premise)) || (premise.is_need && !assertion.is_need);
  };
  for (std::size_t i = 0; i < rules_.size(); ++i) {
    if (!std::ranges::any_of(rules_[i].conclusions, gives) ||
        !std::ranges::all_of(rules_[i].premises, is_at_hand))
      continue;
    use(i);
    return true;
  }
  return false;
}

// First it tries the comparisons between parts of the goal, and then all short ones in the same quantities.
bool Argument::by_prover(const Assertion& assertion) {
  const Comparison goal = as_comparison(assertion);
  const std::vector<Expr> parts = subexpressions({goal.left, goal.right});
  for (const Assertion& need : needs_of({assertion.left, assertion.right})) {
    if (!tries(need)) return false;
  }
  Coordinate coordinate({}, {});
  coordinate({goal});
  for (const Expr& quantity : coordinate.quantities()) {
    if (quantity.op() == Op::norm) bound_entries(quantity);
  }
  const auto is_part = [&](const Expr& side) {
    return side.is_number() || std::ranges::count(parts, side) != 0;
  };
  const auto is_short = [&](const Expr& side) {
    return side.size() <= largest_hint && coordinate.covers(side);
  };
  for (const bool is_wide : {false, true}) {
    Condition given;
    for (const Assertion& fact : history_) {
      const bool fits =
          (is_part(fact.left) && is_part(fact.right) && coordinate.covers(fact.left - fact.right)) ||
          (is_wide && is_short(fact.left) && is_short(fact.right));
      if (fits && std::ranges::all_of(needs_of({fact.left, fact.right}),
                                      [&](const Assertion& need) { return knows(need); }))
        given.push_back(as_comparison(fact));
    }
    const Statement statement = pose({goal}, given);
    const auto proof = propose_proof(statement, after(seconds_for_a_gap));
    if (!proof || find_flaw(statement, *proof)) continue;
    apply(statement, *proof);
    return knows(assertion);
  }
  return false;
}

void Argument::apply(const Statement& statement, const Proof& proof) {
  Substitution instance;
  for (std::size_t i = 0; i < statement.variables.size(); ++i) {
    const Expr& quantity = statement.quantities.at(i);
    instance.emplace(Expr::variable(statement.variables[i]), quantity);
    if (quantity.op() != Op::sum && (is_aggregate(quantity) || quantity.op() == Op::sqrt))
      bound_entries(quantity);
  }
  Data own(data_.module(), statement.variables);
  const auto [clauses, proofs] = replay(statement, proof, own);
  for (const auto& [assertion, is_shown] : clauses) {
    if (!is_shown) ensure(substituted(assertion, instance));
  }
  steps_.push_back(
      fmt::format("Apply {} {} {}", data_.list(statement.quantities), own.list(clauses), own.list(proofs)));
  for (const auto& [assertion, is_shown] : clauses) {
    if (is_shown) learn(substituted(assertion, instance));
  }
}

Statement Argument::pose(const Condition& goals, const Condition& given, std::vector<Expr> opaque) {
  std::erase_if(opaque, [](const Expr& part) { return part.is_number(); });
  Coordinate coordinate(opaque, {});
  Statement statement{{}, {}, coordinate(goals), true};
  statement.hypotheses = coordinate(given);
  for (const Expr& quantity : std::vector(coordinate.quantities())) {
    if (quantity.op() == Op::norm) statement.hypotheses.push_back(coordinate({at_most(0, quantity)}).front());
  }
  statement.variables = coordinate.names();
  statement.quantities = coordinate.quantities();
  return statement;
}

void Argument::show(const Condition& goals, const Condition& given, std::vector<Expr> opaque) {
  const Statement statement = pose(goals, given, std::move(opaque));
  apply(statement, find_certificate(statement));
}

void Argument::bound_entries(const Expr& aggregate) {
  Condition bounds = bounds_on_entry(aggregate);
  if (aggregate.op() == Op::norm || aggregate.op() == Op::sqrt) bounds.push_back(at_most(0, aggregate));
  if (aggregate.op() == Op::sum) {
    ensure({at_most(0, aggregate[0])});
    bounds.push_back(at_most(aggregate[0], aggregate));
  }
  if (!std::ranges::all_of(bounds, [&](const Comparison& bound) { return knows({bound}); }))
    infer("Entries " + data_(aggregate), as_assertions(bounds));
}

void Argument::lift(Rule rule, const Comparison& goal) {
  if (rule == Rule::each) return ensure({goal});
  ensure(as_assertions(premises_of(rule, goal)));
  const Assertion plain{{goal.left, goal.relation, goal.right}};
  infer((rule == Rule::sum ? "BySum " : "ByNorm ") + data_(plain), {plain});
}

void Argument::rewrite(const Assertion& goal, const Expr& from, const Expr& to) {
  if (knows(goal)) return;
  ensure({{equals(from, to)}, substituted(goal, {{to, from}})});
  Coordinate coordinate({to}, {});
  const Condition projected = coordinate({equals(to, to), goal});
  Data own(data_.module(), coordinate.names());
  infer(fmt::format("Rewrite {} {} {} {}", own(Assertion{projected.back(), goal.denied}),
                    data_.list(coordinate.quantities() | std::views::drop(1)), data_(from), data_(to)),
        {goal});
}

Argument::Branch Argument::branch(const Assertions& premises, const Assertions& goals, const Part& part) {
  const Argument outer = *this;
  steps_.clear();
  for (const Assertion& premise : premises) learn(premise);
  part();
  ensure(goals);
  Branch result{text(), goals};
  for (const Assertion& goal : goals) {
    Assertions needs = needs_of({goal.left, goal.right});
    std::erase_if(needs, [&](const Assertion& need) { return !knows(need); });
    extend(result.shown, needs);
  }
  *this = outer;
  return result;
}

std::size_t Argument::derive(const Assertions& premises, const Assertions& goals, const Part& part) {
  const auto [why, shown] = branch(premises, goals, part);
  steps_.push_back(fmt::format("Derive ({}, {}) {}", data_.list(premises), data_.list(shown), why));
  rules_.push_back({premises, shown});
  return rules_.size() - 1;
}

void Argument::use(std::size_t rule) {
  ensure(rules_.at(rule).premises);
  steps_.push_back(fmt::format("Use {}", rule));
  for (const Assertion& conclusion : rules_[rule].conclusions) learn(conclusion);
}

void Argument::split(const Expr& quantity, const Expr& bound, const Assertions& goals, const Part& below,
                     const Part& above) {
  Branch lower = branch({{at_most(quantity, bound)}}, goals, below);
  const Branch upper = branch({{at_most(bound, quantity)}}, goals, above);
  std::erase_if(lower.shown, [&](const Assertion& shown) { return !contains(upper.shown, shown); });
  steps_.push_back(fmt::format("Split {} {} {} {} {}", data_(quantity), data_(bound), data_.list(lower.shown),
                               lower.text, upper.text));
  for (const Assertion& shown : lower.shown) learn(shown);
}

std::string Argument::text() { return data_.module().chain(steps_, "Done"); }

}  // namespace hlcp::detail::coq
