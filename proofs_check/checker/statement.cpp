#include "proofs_check/checker/statement.hpp"

#include <set>

namespace hlcp::detail {
namespace {

std::vector<Comparison> nonzero(const Expr& a) { return {below(0, a), below(a, 0)}; }

void require_for_power(const Expr& part, std::vector<Requirement>& all) {
  const Expr& base = part[0];
  const Expr& exponent = part[1];
  if (exponent.is_integer()) {
    if (exponent.value() < 0) all.push_back({part, nonzero(base)});
    return;
  }
  all.push_back({part, {at_most(0, base)}, exponent.is_number()});
  if (!exponent.is_number() || exponent.value() < 0)
    all.push_back({part, {below(0, base), below(0, exponent)}, exponent.is_number()});
}

}  // namespace

std::vector<Requirement> requirements(const std::vector<Expr>& roots) {
  std::vector<Requirement> all;
  for (const Expr& part : subexpressions(roots)) {
    if (part.op() == Op::divide && !(part[1].is_number() && part[1].value() != 0))
      all.push_back({part, nonzero(part[1])});
    if (part.op() == Op::sqrt) all.push_back({part, {at_most(0, part[0])}});
    if (part.op() == Op::log) all.push_back({part, {below(0, part[0])}});
    if (part.op() == Op::power) require_for_power(part, all);
  }
  return all;
}

Statement statement_of(const Claim& claim) {
  Statement statement{{}, {}, claim.check};
  for (const auto& [name, text, range] : claim.variables) {
    const Expr variable = Expr::variable(name);
    statement.variables.push_back(name);
    if (range.lower)
      statement.hypotheses.push_back((range.lower_closed ? at_most : below)(*range.lower, variable));
    if (range.upper)
      statement.hypotheses.push_back((range.upper_closed ? at_most : below)(variable, *range.upper));
  }
  statement.hypotheses.insert(statement.hypotheses.end(), claim.assume.begin(), claim.assume.end());
  return statement;
}

std::vector<Obligation> obligations_of(const Statement& statement) {
  std::vector<Obligation> all;
  Condition known;
  // Hypotheses only grow, so what was required once stays shown.
  std::set<std::pair<std::vector<Expr>, Relation>> required;
  const auto require_defined = [&](const Comparison& comparison) {
    for (const Requirement& requirement : requirements({comparison.left, comparison.right})) {
      if (required.emplace(sides(requirement.alternatives), requirement.alternatives.front().relation).second)
        all.push_back({statement.variables, known, requirement.alternatives, requirement});
    }
  };
  for (const Comparison& hypothesis : statement.hypotheses) {
    if (!statement.presumes_defined) require_defined(hypothesis);
    known.push_back(hypothesis);
  }
  for (const Comparison& part : statement.conclusion) {
    require_defined(part);
    all.push_back({statement.variables, known, {part}});
  }
  return all;
}

}  // namespace hlcp::detail
