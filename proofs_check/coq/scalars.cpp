#include "proofs_check/coq/scalars.hpp"

#include <fmt/format.h>

#include "core/expr/evaluator.hpp"
#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/coq/replay.hpp"

namespace hlcp::detail::coq {
namespace {

constexpr long bits_at_a_witness = 512;

std::vector<std::string> numbered(std::size_t count) {
  std::vector<std::string> names;
  names.reserve(count);
  for (std::size_t i = 0; i < count; ++i) names.push_back(fmt::format("x{}", i));
  return names;
}

/// Proves a statement that begins with `forall` from the lemma, which takes a point and then the rest.
std::string at_any_point(std::size_t variables, const char* lemma, const std::string& rest) {
  const std::vector<std::string> names = numbered(variables);
  return fmt::format("{}exact_no_check ({} (point_of [{}]) {}).",
                     names.empty() ? "" : fmt::format("intros {}. ", fmt::join(names, " ")), lemma,
                     fmt::join(names, "; "), rest);
}

/// Shows what holds at one rational point.
class AtPoint {
 public:
  AtPoint(const std::vector<std::string>& variables, const Valuation& point, Data& data)
      : pinned_{variables, {}, {}}, data_(data) {
    for (const std::string& name : variables) {
      pinned_.hypotheses.push_back(equals(Expr::variable(name), Expr(point.at(name))));
      point_.emplace(name, Exact(point.at(name)));
    }
  }

  std::string proof_of(const Assertion& assertion) {
    pinned_.conclusion = {assertion};
    return replay(pinned_, find_certificate(pinned_), data_).then("Evident", data_);
  }

  /// Nothing if it holds, or may hold.
  std::optional<std::string> disproof_of(const Assertion& assertion) {
    const Fact fact = as_fact(assertion);
    const Exact value = evaluate(fact.term, point_);
    const Signs wrong = assertion.denied ? fact.signs : ~fact.signs;
    if (wrong.allows(-1) && less(value, Exact(0.0)) == Truth::yes) return proof_of({below(fact.term, 0)});
    if (wrong.allows(1) && less(Exact(0.0), value) == Truth::yes) return proof_of({below(0, fact.term)});
    if (!wrong.allows(0) || less(Exact(0.0), abs(value)) == Truth::yes) return std::nullopt;
    return proof_of({equals(fact.term, 0)});
  }

 private:
  WorkingPrecision precision_{bits_at_a_witness};
  Statement pinned_;
  Data& data_;
  std::map<std::string, Exact> point_;
};

std::string stated(const std::vector<std::string>& variables, const std::vector<Clause>& clauses) {
  const Notation notation = bind_variables(variables);
  return for_all(variables, notation) +
         in_lines(clauses, notation, clauses.empty() || !clauses.back().is_shown ? "True" : "");
}

}  // namespace

Exported export_proved(Theorem theorem, const Statement& statement, const Proof& proof) {
  Module module;
  Data data(module, statement.variables);
  const auto [clauses, proofs] = replay(statement, proof, data);
  theorem.statement = stated(statement.variables, clauses);
  const std::string arguments = data.list(clauses) + ' ' + data.list(proofs);
  const std::string accepted = module.check("shows " + arguments + " []");
  return conclude(std::move(theorem), module,
                  at_any_point(statement.variables.size(), "certified", arguments + ' ' + accepted));
}

Exported export_refuted(Theorem theorem, const Statement& statement, const Valuation& point) {
  Module module;
  Data data(module, statement.variables);
  const std::vector<Clause> clauses = clauses_of(statement);
  theorem.statement = stated(statement.variables, clauses);
  theorem.is_refuted = true;
  AtPoint at_point(statement.variables, point, data);
  std::vector<std::string> proofs;
  std::size_t failing = 0;
  for (; failing < clauses.size(); ++failing) {
    const auto& [assertion, is_shown] = clauses[failing];
    const auto proof = is_shown ? at_point.disproof_of(assertion) : at_point.proof_of(assertion);
    if (!proof) continue;
    proofs.push_back(*proof);
    if (is_shown) break;
  }
  if (failing == clauses.size()) throw Unexportable("no part of it is seen to fail at its witness");
  if (clauses[failing].assertion.is_dispensable) throw Unexportable(power_at_witness);

  std::string coordinates;
  std::vector<Rational> values;
  for (const std::string& name : statement.variables)
    coordinates += " (number " + data(values.emplace_back(point.at(name))) + ')';
  module.add(fmt::format("Definition witness : list Q := {}.", data.list(values)));
  const std::string arguments = fmt::format("{} {} {}", data.list(clauses), failing, data.list(proofs));
  const std::string accepted = module.check("fails " + arguments + " (pinned witness)");
  return conclude(std::move(theorem), module,
                  fmt::format("intros H. exact_no_check (refuted witness {} {} (H{})).", arguments, accepted,
                              coordinates));
}

Exported export_derivative(Theorem theorem, const Differentiation& taken) {
  const auto& [function, variable, slope] = taken;
  const auto is_of_vectors = [](const Expr& part) { return part.is_vector() || is_aggregate(part); };
  if (std::ranges::any_of(subexpressions({function}), is_of_vectors))
    throw Unexportable("it has a diff of a formula with vectors");
  std::vector<std::string> variables{variable.name()};
  std::ranges::remove_copy(variables_of({function}), std::back_inserter(variables), variable.name());
  Assertions conditions = needs_of({function, slope});
  extend(conditions, with_needs(positive_bases(function, variable)));

  const Notation notation = bind_variables(variables);
  theorem.statement = for_all(variables, notation) +
                      in_lines(clauses_of(conditions, {}), notation,
                               fmt::format("derivable_pt_lim (fun {0} => {1}) {0} ({2})", notation(variable),
                                           notation(function), notation(slope)));
  Module module;
  Data data(module, variables);
  const std::string given = data.list(conditions);
  const std::string arguments = fmt::format("0 {} {}", data(function), data(slope));
  const std::string accepted = module.check(
      fmt::format("is_slope (fold_left (fun facts c => assume c facts) {} []) {}", given, arguments));
  return conclude(
      std::move(theorem), module,
      at_any_point(variables.size(), "differentiated", fmt::format("{} {} {}", given, arguments, accepted)));
}

}  // namespace hlcp::detail::coq
