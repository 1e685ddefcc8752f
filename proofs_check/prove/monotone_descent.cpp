#include "proofs_check/prove/monotone_descent.hpp"

#include "proofs_check/checker/descent.hpp"
#include "proofs_check/prove/algebra/search.hpp"
#include "proofs_check/prove/support/regions.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_derivatives = 9;
constexpr int max_derivatives_with_algebra = 4;
constexpr int max_tasks = 80;
constexpr std::size_t algebra_cases = 100;
constexpr double algebra_seconds = 1;

Box face_of(Box box, std::size_t variable, std::size_t end) {
  const auto place = box[variable].ends.at(end);
  box[variable] = {{place, place}, {false, false}};
  return box;
}

}  // namespace

std::vector<Goal> goals_of(const Obligation& obligation) {
  std::vector<Goal> goals;
  for (const Comparison& alternative : obligation.alternatives) {
    const auto [term, signs] = as_fact(alternative);
    goals.push_back({signs.allows(1) ? term : -term, !signs.allows(0)});
  }
  return goals;
}

Proof after_facts_of(const Box& box, const std::vector<std::string>& variables, const Proof& proof) {
  Proof whole;
  for (const Comparison& bound : as_condition(box, variables)) {
    const Expr term = as_fact(bound).term;
    const bool is_upper = bound.right.is_number();
    const Expr offset = is_upper ? bound.left - bound.right : bound.right - bound.left;
    append(whole, {Identity{term, is_upper && !(bound.right == 0) ? -offset : offset},
                   Enclose{term, 0, default_wide_bits}});
  }
  append(whole, proof);
  return whole;
}

MonotoneDescent::MonotoneDescent(Derivatives& derivatives, std::vector<std::string> variables,
                                 Deadline deadline)
    : derivatives_(derivatives),
      variables_(std::move(variables)),
      deadline_(deadline),
      evaluate_(derivatives.variables()) {}

std::optional<Proof> MonotoneDescent::prove(const Goal& goal, const Box& box, bool with_algebra) {
  tasks_left_ = max_tasks;
  with_algebra_ = with_algebra;
  const auto proof =
      prove(Obligation{variables_, as_condition(box, variables_), {is_positive(goal.g, goal.strict)}}, box,
            with_algebra ? max_derivatives_with_algebra : max_derivatives);
  return proof && with_algebra ? after_facts_of(box, variables_, *proof) : proof;
}

bool MonotoneDescent::plausible(const Expr& g, const Box& box) {
  for (std::size_t i = 0; i < box.size(); ++i) evaluate_.set(i, Exact(inner_point(box[i])));
  return less(evaluate_(g), Exact(0.0)) != Truth::yes;
}

std::optional<Proof> MonotoneDescent::prove(const Statement& statement, const Box& box,
                                            int derivatives_left) {
  Proof proof;
  for (const Obligation& obligation : obligations_of(statement)) {
    const auto part =
        prove(obligation, box, obligation.purpose ? std::min(derivatives_left, 1) : derivatives_left);
    if (!part) return std::nullopt;
    append(proof, *part);
  }
  return proof;
}

std::optional<Proof> MonotoneDescent::prove(const Obligation& obligation, const Box& box,
                                            int derivatives_left) {
  const std::vector<Goal> goals = goals_of(obligation);
  evaluate_.set(box);
  bool regular = true;
  for (const Goal& goal : goals) {
    const Exact range = evaluate_(goal.g);
    if (goal.met_by(signs_in(range)))
      return Proof{Enclose{goal.g, 0, default_wide_bits}, Contradiction{goal.g}};
    regular = regular && defined(range);
  }
  if (--tasks_left_ < 0 || Clock::now() > deadline_ || !(regular || with_algebra_)) return std::nullopt;
  if (with_algebra_) {
    if (auto proof = find_algebraic_proof(obligation, algebra_cases, sooner(deadline_, algebra_seconds)))
      return proof;
  }
  for (const Goal& goal : goals) {
    if (auto proof = descend(goal, box, derivatives_left)) return proof;
  }
  return std::nullopt;
}

std::optional<Proof> MonotoneDescent::descend(const Goal& goal, const Box& box, int derivatives_left) {
  const std::set<std::string> used = variables_of({goal.g});
  for (std::size_t i = 0; i < box.size() && derivatives_left > 0; ++i) {
    const auto& slope = used.contains(variables_[i]) ? derivatives_(goal.g, i) : std::nullopt;
    for (std::size_t end = 0; end < 2 && slope && !box[i].is_point(); ++end) {
      if (!box[i].ends.at(end) || !plausible(end == 0 ? *slope : -*slope, box) ||
          !plausible(goal.g, face_of(box, i, end))) {
        continue;
      }
      if (auto proof = prove_premises({goal.g, i, end, goal.strict, false}, box, derivatives_left))
        return proof;
      if (!goal.strict || !box[i].open.at(end)) continue;
      if (auto proof = prove_premises({goal.g, i, end, false, true}, box, derivatives_left)) return proof;
    }
  }
  return std::nullopt;
}

std::optional<Proof> MonotoneDescent::prove_premises(const Descent& descent, const Box& box,
                                                     int derivatives_left) {
  const auto [continuous, on_face, rises] = premises_of_descent(descent, box, variables_).value();
  Box with_face = box;
  with_face[descent.variable].open.at(descent.end) = false;
  Box between = box;
  between[descent.variable].open = {true, true};
  const auto second = prove(on_face, face_of(box, descent.variable, descent.end), derivatives_left);
  const auto first = second ? prove(continuous, with_face, 1) : std::nullopt;
  const auto third = first ? prove(rises, between, derivatives_left - 1) : std::nullopt;
  if (!third) return std::nullopt;
  Proof proof{descent};
  for (const Proof& part : {*first, *second, *third, Proof{Contradiction{descent.term}}}) append(proof, part);
  return proof;
}

}  // namespace hlcp::detail
