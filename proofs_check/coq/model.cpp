#include "proofs_check/coq/model.hpp"

#include <fmt/format.h>

#include "proofs_check/claims/vocabulary.hpp"
#include "proofs_check/coq/scalars.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail::coq {
namespace {

constexpr double seconds_for_the_direction = 10;

Expr vector_named(const char* name) { return Expr::variable(name, true); }

Condition in_model(const char* text) { return parse_condition({text}, model_names()); }

const Algorithm& if_covered(const Algorithm& algorithm) {
  if (algorithm.text.infeasible_start) throw Unexportable("Coq's model of a step has a feasible start");
  if (algorithm.stages.size() != 1) throw Unexportable("Coq's model of a method has one stage");
  const StageRule& rule = algorithm.stages.front();
  if (rule.update == Update::mean || variables_of({rule.shrink}).contains("mu"))
    throw Unexportable("Coq's model of a step multiplies mu by a formula in the parameters");
  return algorithm;
}

Expr in_v(const Expr& formula, const Expr& v) {
  return substitute(formula, {{sqrt(symbol::t()), v}, {symbol::t(), sqr(v)}});
}

Notation with_parameters_of(const std::string& owner, const std::string& size) {
  Notation notation{{{"n", "INR " + size}}, size};
  for (const std::string name : {"theta", "tau", "kappa", "mu0", "eps"})
    notation.names[name] = fmt::format("{} {}", name, owner);
  return notation;
}

}  // namespace

Model::Model(const Algorithm& algorithm, std::string name, bool has_constants)
    : name_(std::move(name)),
      step_(if_covered(algorithm), 0),
      class_(algorithm.text.problem_class),
      direction_(algorithm.stages.front().direction) {
  const auto fixed = [&](const Expr& e) { return has_constants ? algorithm.with_constants(e) : e; };
  const StageRule& rule = algorithm.stages.front();
  given_ = fixed(in_v(direction_ ? rule.w : rule.p, symbol::v()));
  length_ = fixed(rule.length);
  shrink_ = fixed(rule.shrink);
  proximity_ = fixed(algorithm.proximity);

  for (const auto& [defined, formula] : step_.definitions | std::views::reverse)
    expansions_.emplace(defined, expand(fixed(formula)));
  for (const auto& [short_name, formula] : step_.abbreviations)
    expansions_.emplace(short_name, expand(fixed(formula)));
  expansions_.emplace(vector_named("product_plus"), expand(vector_named("v_plus"))[0]);
  conditions_ = needs_of({expand(symbol::r()), length_, shrink_, proximity_});
}

const std::vector<std::string>& Model::variables() {
  static const std::vector<std::string> names{
      "n",      "theta",  "tau",      "kappa",      "mu0",        "eps", "delta",  "k",      "is_skew",
      "mu",     "dxdy",   "gap_plus", "delta_plus", "delta_next", "",    "",       "v",      "r",
      "p",      "x",      "y",        "b",          "dx",         "dy",  "x_plus", "y_plus", "product_plus",
      "v_plus", "r_plus", "v_next",   "r_next"};
  return names;
}

Notation Model::of_step() {
  Notation notation = with_parameters_of("s", "(n s)");
  for (const std::string& name : variables()) notation.names.emplace(name, name + " s");
  return notation;
}

Notation Model::of_start() {
  Notation notation = with_parameters_of("o", "(n P)");
  notation.names.insert({{"delta", "delta_at m (scaled z0)"},
                         {"v", "scaled z0"},
                         {"r", "(fun j => p_at m (scaled z0) j / 2)"}});
  return notation;
}

Assertions Model::expand(Assertions assertions) const {
  for (Assertion& assertion : assertions) assertion = substituted(assertion, expansions_);
  return assertions;
}

Assertions Model::afterwards(Assertions expanded) const {
  for (Assertion& assertion : expanded)
    assertion = substituted(assertion, {{symbol::v(), expand(vector_named("v_next"))}});
  return expanded;
}

Assertions Model::with_stated_needs(const Condition& condition) const {
  Assertions all;
  // The specification has no names for these.
  Substitution written_out;
  for (const char* name : {"alpha", "mu_next"})
    written_out.emplace(Expr::variable(name), step_.abbreviations.at(Expr::variable(name)));
  for (const Comparison& part : substitute(condition, written_out)) {
    std::vector<Expr> formulas;
    const Expr both =
        substitute(part.left, step_.abbreviations) + substitute(part.right, step_.abbreviations);
    const std::set<std::string> names = variables_of({both});
    for (const std::string moment : {"_plus", "_next"}) {
      const Expr v = Expr::variable("v" + moment, true);
      if (names.contains(v.name()) || names.contains("r" + moment))
        formulas.push_back(sqrt(vector_named("product_plus")));
      if (names.contains("r" + moment))
        formulas.push_back(substitute(expand(symbol::r()), {{symbol::v(), v}}));
      if (variables_of({part.left, part.right}).contains("delta" + moment))
        formulas.push_back(
            substitute(proximity_, {{symbol::v(), v}, {symbol::r(), Expr::variable("r" + moment, true)}}));
    }
    formulas.insert(formulas.end(), {part.left, part.right});
    extend(all, needs_of(formulas));
    extend(all, {{part}});
  }
  return all;
}

Assertions Model::start_facts() {
  return as_assertions(
      in_model("1 <= n and 0 < theta < 1 and 0 < tau and 0 <= kappa and 0 < mu0 and 0 < eps and 0 < v"));
}

Assertions Model::class_facts() const {
  constexpr std::array facts{"norm(b) <= norm(r)", "norm(b) <= norm(r) and norm(b) == norm(r)",
                             "0 <= sum(r^2 - b^2 + 4*kappa*max(r^2 - b^2, 0))"};
  return as_assertions(in_model(facts.at(static_cast<std::size_t>(class_))));
}

Assertions Model::step_facts() const {
  Assertions all = start_facts();
  extend(all, conditions_);
  extend(all, class_facts());
  extend(all,
         as_assertions(in_model("1 <= k and 0 < mu and 0 < x and 0 < y and 0 <= v_plus and 0 <= v_next and "
                                "is_skew*(norm(r) - norm(b)) == 0")));
  extend(all, {{below(0, shrink_)},
               {equals(symbol::mu(), pow(shrink_, Expr::variable("k") - 1) * Expr::variable("mu0"))}});
  return expand(all);
}

std::string Model::definition() const {
  Notation notation = with_parameters_of("o", "n");
  notation.names.insert({{"v", "v"}, {"p", "p"}});
  const Substitution in_p{{symbol::r(), vector_named("p") / 2}};
  std::string defined;
  for (const Assertion& condition : conditions_)
    defined += (defined.empty() ? "\n    " : " /\\\n    ") + notation(substituted(condition, in_p));
  constexpr std::array classes{"monotone", "skew", "p_star (kappa o)"};
  return fmt::format(
      "{{|\n  in_class := {};\n  direction := fun v => {};\n  step_length := {};\n  shrink := {};\n"
      "  proximity := fun v p => {};\n  defined_at := fun v p =>{} |}}",
      classes.at(static_cast<std::size_t>(class_)),
      notation(substitute(p(), {{symbol::v(), Expr::variable("v")}})), notation(length_), notation(shrink_),
      notation(substitute(proximity_, in_p)), defined.empty() ? " True" : defined);
}

Unit Model::unit() const {
  Module module;
  Data data(module, variables());
  constexpr std::array classes{"Monotone", "Skew", "PStar"};
  module.add(fmt::format("Definition F := Build_formulas {} {} {} {} {} {} {}.",
                         classes.at(static_cast<std::size_t>(class_)), direction_.has_value(), data(given_),
                         data(length_), data(shrink_), data(proximity_), data.list(conditions_)));
  return {unit_name(), module.text()};
}

Exported Model::direction_theorems() const {
  if (!direction_) return {};
  const std::string name = name_ + "'direction";
  const Expr& phi = direction_->phi();
  const Expr v = Expr::variable("v");
  const auto at = [](const Expr& formula, const Expr& t) { return substitute(formula, {{symbol::t(), t}}); };
  const Expr own = substitute(p(), {{symbol::v(), v}});
  const Expr from_phi = (at(phi, 1) - at(phi, sqr(v))) / (v * at(direction_->phi_prime(), sqr(v)));
  const Statement statement{
      {"v"}, {below(0, v), below(0, Expr::apply(Op::guard, {1, from_phi}))}, {equals(own, from_phi)}, true};
  Exported both =
      export_derivative({name + "_slope", "The derivative of phi(t) = " + direction_->text(), "", ""},
                        {phi, symbol::t(), direction_->phi_prime()});
  if (const auto proof = propose_proof(statement, after(seconds_for_the_direction))) {
    both.add(export_proved({name, "The direction is p = (phi(1) - phi(v^2))/(v phi'(v^2)).", "", ""},
                           statement, *proof));
  } else {
    both.theorems.front().add_note("no proof was found that the direction above is the p of this phi");
  }
  return both;
}

}  // namespace hlcp::detail::coq
