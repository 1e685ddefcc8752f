#pragma once

// A method as Model.v has it.

#include "proofs_check/checker/step_model.hpp"
#include "proofs_check/coq/data.hpp"
#include "proofs_check/coq/theorem.hpp"

namespace hlcp::detail::coq {

class Model {
 public:
  /// The method is called `name` in Statements.v. With `has_constants`, its formulas have the values of tau
  /// and kappa. Throws Unexportable unless it has one stage from a feasible start, which multiplies mu by a
  /// formula.
  Model(const Algorithm& algorithm, std::string name, bool has_constants = false);

  /// The variables, at their numbers in Model.v.
  static const std::vector<std::string>& variables();
  /// For the step s, and for the start z0 of a run of the method m.
  static Notation of_step();
  static Notation of_start();

  /// In the parameters, mu, x, y, v and b alone.
  [[nodiscard]] Expr expand(const Expr& formula) const { return substitute(formula, expansions_); }
  [[nodiscard]] Assertions expand(Assertions assertions) const;
  /// An expanded formula in v, at the next iterate.
  [[nodiscard]] Assertions afterwards(Assertions expanded) const;
  /// Each comparison after its needs. Those that hold at every step are left out.
  [[nodiscard]] Assertions with_stated_needs(const Condition& condition) const;

  /// What holds before any step, and at every step. Both are expanded.
  [[nodiscard]] static Assertions start_facts();
  [[nodiscard]] Assertions step_facts() const;
  /// Those that the class gives, in r and b. The last says most.
  [[nodiscard]] Assertions class_facts() const;
  /// That the formulas of the method are defined, in v and r.
  [[nodiscard]] const Assertions& conditions() const { return conditions_; }
  [[nodiscard]] Expr damped(const Expr& vector) const { return length_ == 1 ? vector : length_ * vector; }
  [[nodiscard]] const Expr& length() const { return length_; }
  [[nodiscard]] const Expr& shrink() const { return shrink_; }
  [[nodiscard]] const StepModel& step_model() const { return step_; }
  [[nodiscard]] ProblemClass problem_class() const { return class_; }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The right side of its definition in Statements.v.
  [[nodiscard]] std::string definition() const;
  /// The unit that has it as data, under the name `formulas()`.
  [[nodiscard]] Unit unit() const;
  [[nodiscard]] std::string unit_name() const { return "Formulas_of_" + name_; }
  [[nodiscard]] std::string formulas() const { return unit_name() + ".F"; }
  /// If a function phi gives p: that this is the p of that function.
  [[nodiscard]] Exported direction_theorems() const;

 private:
  [[nodiscard]] Expr p() const { return direction_ ? given_ / symbol::v() : given_; }

  std::string name_;
  StepModel step_;
  ProblemClass class_;
  std::optional<Direction> direction_;
  /// v p if there is a phi, and else p.
  Expr given_;
  Expr length_, shrink_, proximity_;
  Assertions conditions_;
  Substitution expansions_;
};

}  // namespace hlcp::detail::coq
