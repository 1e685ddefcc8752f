#pragma once

// What must hold in one coordinate for a stage to lead from its radius to the next, for all n >= min_n and
// all theta <= c/sqrt(n). docs/safe-step.md has the argument.
//
// R and B are r and b times the length of the step, psi(t) is the term of the proximity, and L is the level
// of the first radius. A coordinate is a point (t, theta, share, eta): B² is `share` times the most that it
// can be, and if the stage takes the mean, that is s0 + eta times the old mu.

#include <stdexcept>

#include "proofs_check/checker/nonnegative.hpp"
#include "proofs_check/checker/separable.hpp"
#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// A method that the argument does not cover.
class OutOfReach : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Term {
  /// Its name in a certificate.
  const char* key;
  /// The least of these.
  std::vector<Expr> formulas;
  /// A bound on its sum over the coordinates. It is the sum itself if the multiplier may have either sign.
  Expr total;
  bool any_sign = false;
};

/// target <= Σ multiplier × term in each coordinate, and so the sum of the target is at most Σ multiplier ×
/// total.
struct Inequality {
  Expr target;
  std::vector<Term> terms;

  [[nodiscard]] std::size_t variants() const;
  [[nodiscard]] Expr bound(const std::vector<Rational>& multipliers) const;
};

class SafeStage {
 public:
  /// Throws OutOfReach.
  SafeStage(const Algorithm& algorithm, std::size_t stage, std::size_t min_n);

  static Expr share() { return Expr::variable("share"); }
  static Expr eta() { return Expr::variable("eta"); }
  /// The variable for c, and that for a bound Q on Σ R².
  static Expr c() { return Expr::variable("c"); }
  static Expr q() { return Expr::variable("Q"); }

  /// That psi > L in the domain, beyond that end of a window of t.
  [[nodiscard]] Statement outside(const Rational& end) const;
  /// Bounds eta on one side, from the bound that `drifts` gives on that side.
  [[nodiscard]] Expr eta_reach(std::size_t side, const Expr& drift) const;

  /// With `is_square` psi is not negative by its form.
  Expr psi, level, next_level;
  bool is_square = false;
  Condition domain;
  Expr b_squared;
  /// Gives Q. Empty if R² is psi, and so Q is L.
  std::optional<Inequality> reach;
  /// If the stage takes the mean: for eta from below, and from above. Their totals are of means, not sums.
  std::vector<Inequality> drifts;
  /// Bounds the sum of psi after the stage.
  Inequality next;
  /// That the step stays in the interior, and ends in the domain.
  Condition keeps;

 private:
  std::array<Expr, 2> eta_from_class_;
};

/// A range of theta, with multipliers for each inequality of a stage.
struct Slab {
  Rational theta_low, theta_high;
  std::vector<Rational> next{}, reach{};
  std::vector<std::vector<Rational>> drifts{};
};

struct StageProof {
  /// Outside this window of t, psi > L or t is not in the domain.
  Rational t_low{}, t_high{};
  std::vector<Slab> slabs{};
};

/// The values of c and Q, and the box of all coordinates, that go with the multipliers that a slab has so
/// far.
struct Region {
  Region(const SafeStage& stage, const Rational& c, const StageProof& window, const Slab& slab);

  Substitution values;
  /// t, theta, share and eta.
  std::vector<Extent> box;
};

/// Each returns nothing if it is proved on the region, and else a point at or near which it is not.
std::optional<std::vector<double>> find_doubt(const Inequality& inequality,
                                              const std::vector<Rational>& multipliers, const Region& region);
std::optional<std::vector<double>> find_doubt(const Condition& condition, const Region& region);

/// Why the numbers of a stage's proof do not add up, in exact arithmetic, or nothing if they do.
std::optional<std::string> find_flaw_in_numbers(const SafeStage& stage, const Rational& c, std::size_t min_n,
                                                const StageProof& proof);
/// Why the inequalities of a slab are not proved, or nothing. Its numbers must have passed.
std::optional<std::string> find_flaw_in_slab(const SafeStage& stage, const Rational& c,
                                             const StageProof& proof, std::size_t index);

}  // namespace hlcp::detail
