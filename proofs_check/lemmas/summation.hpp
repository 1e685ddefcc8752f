#pragma once

// Bounds a sum over the coordinates with numbers. On a box around all coordinates of a slab, its term is at
// most a combination of terms whose sums are known; a linear program finds the combination.

#include "proofs_check/lemmas/fit.hpp"
#include "proofs_check/lemmas/step_box.hpp"

namespace hlcp::detail {

class Summation {
 public:
  /// How large the sum may be.
  using Allowance = std::function<double(const Scenario&)>;

  /// The numbers for one slab. There are none unless the room is positive.
  struct Plan {
    double room = -infinity;
    std::vector<Rational> multipliers{};
    /// In place of those, where the sum has to vanish with the fourth power of delta.
    std::optional<Envelope> envelope{};
  };

  /// `sum` is sum(u), its negative, or norm(u)². `used` are the formulas that the allowance depends on.
  Summation(Groundwork& ground, StepBox& boxes, const Expr& sum, const std::vector<Expr>& used);

  /// Nothing if the sum is out of reach.
  [[nodiscard]] const std::optional<Slab>& whole() const { return whole_; }
  [[nodiscard]] bool depends_on_theta() const;

  Plan plan(const Slab& slab, const Allowance& allowance);
  /// Adds the lines that bound the sum in the slab. Each point at which they fail joins the grid.
  std::optional<Estimate> write(const Slab& slab, const Allowance& allowance, Plan plan);
  /// Nearly the least bound for all steps. With `as_number` it is n times the term at the centre, and a
  /// number.
  std::optional<Estimate> least_bound(bool as_number);

 private:
  /// A sum whose value is known, or bounded from above.
  struct Known {
    Expr sum, value;
    bool any_sign = false;
    /// Gives the lines that say so.
    std::function<From()> from = [] { return From(); };
  };

  void collect_known_sums(bool has_parameters);
  [[nodiscard]] Expr term_of(const Expr& sum) const;
  [[nodiscard]] std::vector<Scenario> scenarios_in(const Slab& slab) const;
  [[nodiscard]] Expr combination(const Plan& plan) const;
  [[nodiscard]] std::optional<Envelope> envelope(const Grid& grid, const std::vector<Scenario>& scenarios,
                                                 const std::vector<double>& allowed);
  std::optional<Estimate> write_envelope(const Slab& slab, const Envelope& envelope);
  std::optional<Estimate> write_combination(const Slab& slab, const Plan& plan);
  std::optional<From> fourth_powers(bool of_b);

  Groundwork& ground_;
  StepBox& boxes_;
  Expr sum_;
  /// The sum as it would be with every coordinate at the centre, and that with its first order.
  Expr centre_ = 0, tangent_ = 0;
  /// Pointwise, less the tangent.
  Expr term_;
  /// A pointwise formula with all the variables of the box.
  Expr spanning_;
  std::vector<Known> known_;
  std::array<bool, 2> uses_n_and_theta_{};
  std::optional<Slab> whole_;
  std::map<Slab, std::vector<std::vector<double>>> cuts_;
};

}  // namespace hlcp::detail
