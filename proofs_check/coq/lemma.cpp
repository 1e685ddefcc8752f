#include "proofs_check/coq/lemma.hpp"

#include <fmt/format.h>

#include "proofs_check/checker/induction.hpp"
#include "proofs_check/coq/witness.hpp"

namespace hlcp::detail::coq {
namespace {

/// The module gets `lemma`, of the rule that it has defined as `claim`. Returns the units that it uses.
std::set<std::string> derive_claim(const Model& model, Module& module, const Implication& expanded,
                                   const std::vector<Lemma>& cited, const Reasoning& reasoning) {
  std::set<std::string> uses{model.unit_name()};
  std::vector<Implication> rules;
  std::vector<std::string> claims;
  std::string proved = "(Forall_nil _)";
  for (const auto& [unit, rule] : cited) {
    uses.insert(unit);
    rules.push_back(rule);
    claims.push_back(unit + ".claim");
  }
  for (const Lemma& lemma : cited | std::views::reverse)
    proved = fmt::format("(Forall_cons _ {}.lemma {})", lemma.unit, proved);
  Assertions known = model.step_facts();
  extend(known, expanded.premises);
  Argument argument(module, known, rules);
  reasoning(argument);
  argument.ensure(expanded.conclusions);

  const std::string why = argument.text();
  const std::string list = fmt::format("[{}]", fmt::join(claims, "; "));
  const std::string accepted =
      module.check(fmt::format("well_formed {0} &&& derives {1} (map (expand_rule {0}) {2}) (learn (expand "
                               "{0} (fst claim) ++ axioms {0}) []) "
                               "(expand {0} (snd claim))",
                               model.formulas(), why, list));
  module.add(fmt::format(
      "Lemma lemma : at_every_step {0} claim.\nProof. exact (derived {0} {1} claim {2} {3} {4}). Qed.",
      model.formulas(), list, why, proved, accepted));
  return uses;
}

Implication define_claim(const Model& model, Module& module, const Implication& rule) {
  Data data(module, Model::variables());
  module.add(fmt::format("Definition claim : rule := ({}, {}).", data.list(rule.premises),
                         data.list(rule.conclusions)));
  return {model.expand(rule.premises), model.expand(rule.conclusions)};
}

Assertions at_start(const Model& model, const Condition& condition) {
  return lean_premises(model, condition, Model::start_facts());
}

/// Writes the parts of `Runs.induction`, and what each has to show.
class RunProof {
 public:
  RunProof(const Model& model, const Induction& induction)
      : model_(model),
        induction_(induction),
        assumed_(with_conditions(induction.assumed)),
        invariant_(lean_premises(model, induction.invariant, model.step_facts())) {}

  [[nodiscard]] const Assertions& assumed() const { return assumed_; }

  [[nodiscard]] std::string statement() const {
    const Notation notation = Model::of_start();
    std::vector<std::string> goals;
    for (const auto& [left, relation, right, reversed] : induction_.promises) {
      const std::string bound = notation(right);
      goals.push_back(is_count(left)
                          ? fmt::format("iterations {} {}", relation == Relation::less ? "<" : "<=", bound)
                          : fmt::format("(gap P z <= eps o -> gap P z <= {})", bound));
    }
    return fmt::format(" forall P o z0, let m := {} (n P) o in\n  is_start P m o z0 ->{}", model_.name(),
                       in_lines(clauses_of(assumed_, {}), notation,
                                fmt::format("all_along P m (eps o) z0 (fun iterations z =>\n    {})",
                                            fmt::join(goals, " /\\\n    "))));
  }

  [[nodiscard]] std::string record(Data& data) const {
    std::vector<std::string> promises;
    for (const auto& [left, relation, right, reversed] : induction_.promises)
      promises.push_back(is_count(left)
                             ? fmt::format("Iterations {} {}", relation == Relation::less, data(right))
                             : "FinalGap " + data(right));
    return fmt::format("{{| assumed := {}; invariant := {}; falls := {} {}; rate := {}; promises := {} |}}",
                       data.list(assumed_), data.list(invariant_),
                       induction_.is_after_step ? "AfterStep" : "BeforeStep", data(induction_.gap),
                       data(rate()), data.list(promises));
  }

  [[nodiscard]] Implication step() const {
    const auto positive = [](const char* name) { return below(0, Expr::variable(name, true)); };
    const Comparison gap = induction_.is_after_step
                               ? at_most(Expr::variable("gap_plus"), symbol::mu() * induction_.gap)
                               : at_most(Expr::apply(Op::sum, {sqr(symbol::v())}), induction_.gap);
    Assertions goals = model_.expand(as_assertions({positive("x_plus"), positive("y_plus"), gap}));
    extend(goals, model_.afterwards(kept()));
    return {model_.expand(invariant_), goals};
  }

  [[nodiscard]] std::string opening(Module& module) const {
    Assertions known = Model::start_facts();
    extend(known, model_.expand(assumed_));
    Argument argument(module, known);
    induction_.opening(argument);
    argument.ensure(kept());
    argument.ensure(
        as_assertions({below(0, model_.shrink()), at_most(0, rate()), equals(rate(), 1 - model_.shrink())}));
    const Expr eps = Expr::variable("eps");
    const Expr logarithm = Expr::apply(Op::log, {Expr::variable("mu0") * induction_.gap / eps});
    for (const auto& [left, relation, right, reversed] : induction_.promises) {
      const Expr count = relation == Relation::less ? right - 1 : before_rounding(right);
      if (!is_count(left)) {
        argument.ensure({at_most(eps, right)});
      } else if (induction_.is_after_step) {
        argument.ensure(as_assertions({below(0, count), at_most(logarithm, (count - 1) * rate())}));
      } else {
        argument.ensure(as_assertions({below(-1, count), at_most(logarithm, count * rate())}));
      }
    }
    return argument.text();
  }

 private:
  static bool is_count(const Expr& bounded) { return bounded == Expr::variable("iterations"); }

  [[nodiscard]] Expr rate() const { return one_minus(model_.shrink()); }

  [[nodiscard]] Assertions kept() const {
    Assertions all = model_.conditions();
    extend(all, invariant_);
    return model_.expand(all);
  }

  /// A condition on delta says that the formulas of the method are defined at the start.
  [[nodiscard]] Assertions with_conditions(const Condition& condition) const {
    Module scratch;
    Assertions all = at_start(model_, condition);
    Assertions known = Model::start_facts();
    extend(known, model_.expand(all));
    Argument argument(scratch, known);
    Assertions missing = model_.conditions();
    std::erase_if(missing,
                  [&](const Assertion& need) { return argument.tries(model_.expand({need}).front()); });
    extend(missing, all);
    return missing;
  }

  const Model& model_;
  const Induction& induction_;
  Assertions assumed_, invariant_;
};

}  // namespace

Assertions lean_premises(const Model& model, const Condition& premises, const Assertions& facts) {
  Assertions known = facts;
  extend(known, model.expand(as_assertions(premises)));
  Assertions all;
  for (const Assertion& premise : model.with_stated_needs(premises)) {
    const Assertion expanded = model.expand({premise}).front();
    Module scratch;
    if (premise.is_need && !contains(as_assertions(premises), premise) &&
        Argument(scratch, known).tries(expanded))
      continue;
    all.push_back(premise);
    extend(known, {expanded});
  }
  return all;
}

std::string at_every_step(const Model& model, const Implication& rule) {
  return fmt::format(" forall s, is_step s {} ->{}", model.name(),
                     in_lines(clauses_of(rule.premises, rule.conclusions), Model::of_step()));
}

Lemma prove_lemma(const Model& model, const std::string& unit, const Implication& rule,
                  const std::vector<Lemma>& cited, const Reasoning& reasoning, Exported& exported) {
  Module module;
  const Implication expanded = define_claim(model, module, rule);
  std::set<std::string> uses = derive_claim(model, module, expanded, cited, reasoning);
  exported.units.push_back({unit, module.text(), std::move(uses)});
  return {unit, expanded};
}

Lemma prove_theorem(const Model& model, Theorem theorem, const Implication& rule,
                    const std::vector<Lemma>& cited, const Reasoning& reasoning, Exported& exported) {
  Module module;
  theorem.statement = at_every_step(model, rule);
  Lemma lemma{unit_name(theorem.name), define_claim(model, module, rule)};
  std::set<std::string> uses = derive_claim(model, module, lemma.rule, cited, reasoning);
  exported.add(conclude(std::move(theorem), module,
                        fmt::format("exact_no_check (proj1 (written_out {} claim) lemma).", model.formulas()),
                        std::move(uses)));
  return lemma;
}

Exported prove_by_induction(const Model& model, const Algorithm& algorithm, Theorem theorem,
                            const Induction& induction) {
  const RunProof proof(model, induction);
  theorem.statement = proof.statement();
  Module module;
  Data data(module, Model::variables());
  module.add(fmt::format("Definition plan := {}.", proof.record(data)));
  module.add(fmt::format("Definition claim := one_step {} plan.", model.formulas()));
  const std::string arguments = fmt::format("{} plan {}", model.formulas(), proof.opening(module));
  std::set<std::string> uses = derive_claim(model, module, proof.step(), induction.cited, induction.step);
  const std::string accepted = module.check("opens " + arguments);
  Exported start = export_start(model, algorithm, theorem.name, proof.assumed(), module);
  if (start.theorems.empty()) theorem.add_note("no start is shown to meet its hypotheses");
  Exported all = conclude(std::move(theorem), module,
                          fmt::format("exact_no_check (by_induction {} lemma {}).", arguments, accepted),
                          std::move(uses));
  all.add(std::move(start));
  return all;
}

}  // namespace hlcp::detail::coq
