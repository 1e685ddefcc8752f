#include "proofs_check/audit/handicap.hpp"

namespace hlcp::detail {

// Rounding must not pass for a handicap, so each entry is blurred and the least value counts.
bool HandicapWatch::is_largest(const Intervals& dx, const Intervals& dy) {
  const Interval blur = plus_minus(64 * unit_roundoff);
  Interval total;
  Interval positive = unit_roundoff * unit_roundoff;
  for (std::size_t i = 0; i < dx.size(); ++i) {
    const Interval product = (dx[i] + blur) * (dy[i] + blur);
    total = total + product;
    positive = positive + max(product, Interval(0.0));
  }
  const double shown = -total.upper() / (4 * positive.upper());
  if (!(shown > largest_) || (total.lower() <= 0 && total.upper() >= 0)) return false;
  largest_ = shown;
  return true;
}

ClassFinding HandicapWatch::finding() const {
  ClassFinding found{setup_.membership};
  if (dx_.empty() || !all_defined(dx_) || !all_defined(dy_)) return found;
  Point rounded;
  for (const double entry : dx_) rounded.x.push_back(shortest_decimal(entry));
  for (const double entry : dy_) rounded.y.push_back(shortest_decimal(entry));
  const Problem& problem = setup_.problem;
  auto exact = make_feasible({problem.M, problem.N, RationalVector(dx_.size())}, std::move(rounded));
  if (!exact) return found;
  const auto handicap = handicap_of(*exact);
  found.handicap = handicap ? Interval(*handicap).lower() : double{infinity};
  const Algorithm& algorithm = setup_.plan.algorithm;
  if (!forbids(algorithm.text.problem_class, algorithm.kappa, *exact)) return found;
  if (found.membership.member == true)
    throw std::logic_error("a step contradicts the certificate of the class");
  found.membership = {false, {}, std::move(exact)};
  return found;
}

}  // namespace hlcp::detail
