#pragma once

// Builds a derivation for Derivation.v. It keeps what that checker will know, so that it can fill in the
// steps that our own takes for granted. All formulas here are expanded.

#include <functional>

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/coq/data.hpp"

namespace hlcp::detail::coq {

/// Wherever the premises hold, so do the conclusions.
struct Implication {
  Assertions premises{}, conclusions{};
};

class Argument {
 public:
  using Part = std::function<void()>;

  /// The module must outlive this.
  Argument(Module& module, const Assertions& known, std::vector<Implication> rules = {});

  [[nodiscard]] bool knows(const Assertion& assertion) const { return known_.contains(assertion); }
  /// Whether it is known, follows by a rule, or is quickly proved from what is known. Then it is known.
  bool tries(const Assertion& assertion);
  /// The same, but it throws Unexportable if not.
  void ensure(const Assertion& assertion);
  void ensure(const Assertions& assertions);

  /// A statement holds in each coordinate, with its `quantities` for its variables.
  void apply(const Statement& statement, const Proof& proof);
  /// The statement that the goals follow in one coordinate, if those parts are taken as unknowns.
  Statement pose(const Condition& goals, const Condition& given, std::vector<Expr> opaque = {});
  /// Has the prover show that.
  void show(const Condition& goals, const Condition& given, std::vector<Expr> opaque = {});
  /// What the entries of a vector owe to that norm, minimum, maximum or sum.
  void bound_entries(const Expr& aggregate);
  /// By the rule `each`, `sum` or `norm`.
  void lift(Rule rule, const Comparison& goal);
  /// From the same assertion with `from` in the place of `to`, which is equal to it.
  void rewrite(const Assertion& goal, const Expr& from, const Expr& to);

  /// Adds the rule that the part shows the goals from those premises, and gives its number.
  std::size_t derive(const Assertions& premises, const Assertions& goals, const Part& part);
  void use(std::size_t rule);
  /// One part shows the goals if quantity <= bound, and the other if bound <= quantity.
  void split(const Expr& quantity, const Expr& bound, const Assertions& goals, const Part& below,
             const Part& above);

  /// The derivation so far.
  [[nodiscard]] std::string text();

 private:
  struct Branch {
    std::string text;
    /// The goals, and those of their needs that it showed.
    Assertions shown;
  };

  void learn(const Assertion& assertion);
  void infer(const std::string& inference, const Assertions& conclusions);
  bool by_rule(const Assertion& assertion);
  bool by_prover(const Assertion& assertion);
  Branch branch(const Assertions& premises, const Assertions& goals, const Part& part);

  Data data_;
  std::vector<Implication> rules_;
  std::set<Assertion> known_;
  /// The same in the order in which they became known, which does not change from run to run.
  Assertions history_;
  /// Each lacks the derivation that follows it.
  std::vector<std::string> steps_;
};

}  // namespace hlcp::detail::coq
