#pragma once

#include "proofs_check/lemmas/situation.hpp"

namespace hlcp::detail {

/// A number, with the lines that show it to bound something.
struct Limit {
  Rational value;
  From from;
};

/// A range of v, with its lines.
struct Window {
  Rational low, high;
  From from;
};

/// The simple facts that proofs at one stage begin with. Each is guessed from samples, and joins the sketch
/// when it is first asked for. One that cannot be shown is missing.
class Groundwork {
 public:
  explicit Groundwork(Sketch& own);

  Sketch& sketch;
  const Situation situation;
  /// delta, and r and b times the length of the step.
  const Expr delta, R, B;
  /// norm(b)² <= rho norm(r)² in the class.
  const Expr rho;
  /// At a stage that changes the residual the class says nothing, but the claim may assume dxdy >= -excess.
  const std::optional<Rational> excess;
  /// If delta is the norm of a vector.
  const std::optional<Expr> entry;

  /// Whether delta is norm(r), and the step is a full one.
  [[nodiscard]] bool is_usual() const { return entry == symbol::r() && R == symbol::r(); }

  /// The bound on norm(B)² that one on norm(R)² gives.
  [[nodiscard]] Expr with_excess(const Expr& of_r) const;

  /// The claim's assumptions, if it has any.
  [[nodiscard]] From assumed() const;
  /// The values of tau and kappa, as far as the formulas need them and the file gives them.
  [[nodiscard]] From constants(const std::vector<Expr>& formulas) const;
  /// Adds the line, with as few standing facts about the parameters as will do.
  std::optional<From> follows(ProofLine line);

  /// That a formula in delta and the parameters is at most some number.
  const std::optional<Limit>& limit(const Expr& formula);
  /// Those of limits on theta and on -n that the formulas have use for.
  From limits_for(const std::vector<Expr>& formulas);
  /// What the class says of norm(b).
  From class_fact();
  /// norm(B)² <= rho norm(R)² + excess, or the equation for a skew pair.
  From class_of_step();
  /// That norm(u²)² <= most², given that norm(u)² <= most.
  std::optional<From> fourth_powers(const Expr& u, const Expr& most, const From& given);

  const std::optional<Window>& window();
  /// The range of v at the steps that meet `when`, which keeps delta within that radius.
  std::optional<Window> window(const Rational& radius, const Condition& when);
  [[nodiscard]] std::optional<std::array<Rational, 2>> guess_window(double radius) const;
  /// Bounds on v + r and its square, in terms of r.
  const From& product_facts();
  /// What those say of v_plus, or of v_next, with no v left.
  const From& facts_after_step(bool updated);
  /// And of the sum of the products after the step.
  const From& gap_facts(const Expr& products);

 private:
  From bound_product(const std::vector<double>& values, bool from_above);
  std::optional<From> about_v(const Condition& show);

  std::map<Expr, std::optional<Limit>> limits_;
  std::map<Expr, std::optional<From>> fourth_powers_;
  std::optional<From> class_fact_, class_of_step_, product_facts_, gap_facts_;
  std::map<bool, From> facts_after_step_;
  /// The bounds on (v + r)² that were shown.
  Condition products_;
  std::optional<std::optional<Window>> window_;
};

}  // namespace hlcp::detail
