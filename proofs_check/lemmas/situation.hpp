#pragma once

// Where the steps lie that meet a claim's assumptions, in floating point. Nothing here is a proof.

#include "core/expr/evaluator.hpp"
#include "proofs_check/lemmas/sketch.hpp"

namespace hlcp::detail {

struct Span {
  double low = infinity;
  double high = -infinity;

  void take(double value) { *this = {min(low, value), max(high, value)}; }
  [[nodiscard]] bool is_finite() const { return std::isfinite(low) && std::isfinite(high); }
};

/// Values of the scalars that a bound may mention.
struct Scenario {
  double n, theta, delta;
};

/// A function of scenarios, and of one more quantity.
class ScalarFormula {
 public:
  /// The method's constants take their values, and k, mu, mu0 and eps are 1.
  ScalarFormula(const Sketch& sketch, const Expr& formula, const Expr& quantity = Expr::variable("?"));

  /// Whether the formula has no other variable. If not, each value is NaN.
  [[nodiscard]] bool is_scalar() const { return is_scalar_; }
  double operator()(const Scenario& scenario, double quantity = 0);

 private:
  Evaluator<double> evaluator_;
  std::array<std::size_t, 4> inputs_{};
  std::size_t value_ = 0;
  bool is_scalar_ = false;
};

class Situation {
 public:
  explicit Situation(const Sketch& sketch);

  /// Pairs of n and theta over all that the assumptions allow, each with its largest delta, which may be
  /// infinite.
  [[nodiscard]] const std::vector<Scenario>& extremes() const { return extremes_; }
  /// Over those. It is not finite if the formula seems unbounded.
  [[nodiscard]] Span span_of(const Expr& formula) const;
  /// A grid over those ranges of delta and theta.
  [[nodiscard]] std::vector<Scenario> scenarios(Span delta, Span theta) const;

  /// The assumptions that bound each v by itself.
  [[nodiscard]] const Condition& domain() const { return domain_; }
  /// Values of v that meet them, and at which `entry` is at most the radius in size. They include the least
  /// and the greatest, as far as those are between 1e-4 and 1e4.
  [[nodiscard]] std::vector<double> values_of_v(const Expr& entry, double radius, Span theta) const;

 private:
  const Sketch& sketch_;
  std::vector<Scenario> extremes_;
  Condition domain_;
};

/// A formula about one coordinate with everything unfolded, and with scalars for its vectors.
Expr as_pointwise(const Sketch& sketch, const Expr& formula, const Substitution& first = {});

}  // namespace hlcp::detail
