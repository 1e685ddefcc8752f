#pragma once

#include "core/expr/evaluator.hpp"
#include "proofs_check/checker/safe_stage.hpp"

namespace hlcp::detail {

/// A coordinate: t, theta, share and eta.
using Sample = std::vector<double>;

struct Multipliers {
  std::vector<Rational> values;
  /// What they bound the sum of the target by.
  double bound;
};

/// The linear program for the multipliers of one inequality, on a grid of samples. Its answers are
/// candidates, not proofs.
class Relaxation {
 public:
  /// At each sample the conditions must hold. `weight` is a formula that is positive away from the origin.
  Relaxation(const Inequality& inequality, const Expr& weight, const Condition& conditions = {});

  /// Keeps lambda1 at least lambda2.
  void order_lambdas() { is_ordered_ = true; }

  /// Minimizes the bound, with room of `margin` times the weight at the grid of the region, and at `extra`.
  std::optional<Multipliers> solve(const Region& region, double margin,
                                   const std::vector<Sample>& extra = {});

 private:
  using Slot = Evaluator<double>::Slot;

  void load(const Region& region, const std::vector<Sample>& extra);

  const Inequality& inequality_;
  std::set<std::string> variables_;
  Evaluator<double> evaluator_;
  Slot target_, weight_;
  std::vector<std::vector<Slot>> terms_;
  std::vector<Slot> totals_, conditions_;
  bool is_ordered_ = false;
};

}  // namespace hlcp::detail
