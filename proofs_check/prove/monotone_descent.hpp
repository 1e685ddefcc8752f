#pragma once

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/range_forms.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// g > 0 or g >= 0.
struct Goal {
  Expr g;
  bool strict;

  [[nodiscard]] bool met_by(Signs signs) const {
    return signs.within(strict ? sign::positive : sign::nonnegative);
  }
};

/// One for each alternative, none of which may be an equation.
std::vector<Goal> goals_of(const Obligation& obligation);

/// A proof that takes the sides of a box as hypotheses, made into one for a context that has that box.
Proof after_facts_of(const Box& box, const std::vector<std::string>& variables, const Proof& proof);

/// Searches for a proof of g >= 0 on a box where g touches 0, or where the box is open at a pole or
/// unbounded.
///
/// If g rises with one variable, its least values lie on that variable's lower face, where arithmetic can
/// be exact. That g rises is proved in the same way, so this is a Taylor argument about a corner. Algebra
/// settles signs that intervals cannot, such as that of ∞/∞.
class MonotoneDescent {
 public:
  MonotoneDescent(Derivatives& derivatives, std::vector<std::string> variables, Deadline deadline);

  /// Inferences that end a context with that box, in which the goal is supposed to fail.
  std::optional<Proof> prove(const Goal& goal, const Box& box, bool with_algebra);

 private:
  std::optional<Proof> prove(const Statement& statement, const Box& box, int derivatives_left);
  std::optional<Proof> prove(const Obligation& obligation, const Box& box, int derivatives_left);
  std::optional<Proof> descend(const Goal& goal, const Box& box, int derivatives_left);
  std::optional<Proof> prove_premises(const Descent& descent, const Box& box, int derivatives_left);
  bool plausible(const Expr& g, const Box& box);

  Derivatives& derivatives_;
  std::vector<std::string> variables_;
  Deadline deadline_;
  BoxEvaluator<Exact> evaluate_;
  int tasks_left_ = 0;
  bool with_algebra_ = false;
};

}  // namespace hlcp::detail
