#include "proofs_check/prove/quadratic_point.hpp"

#include <cmath>

#include "core/arith/rational.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {
namespace {

constexpr long max_coefficient = 64;

/// A closed formula within 1e-9 of the number. That is the number itself if there is no shorter guess.
Expr closed_form(const Rational& rounded) {
  const Rational reach = power(10, -9);
  if (const Rational simple = simplest_between(rounded - reach, rounded + reach); simple.get_den() <= 1024)
    return Expr(simple);
  const double x = nearest_double(rounded);
  for (long a = 1; a <= max_coefficient && std::abs(x) < 1e4; ++a) {
    for (long step = 0; step <= 2 * max_coefficient; ++step) {
      // x is centre +- sqrt(square), as a root of a t^2 + b t + c.
      const long b = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
      const long c = std::lround(-x * (static_cast<double>(a) * x + static_cast<double>(b)));
      const Rational centre = ratio(-b, 2 * a);
      const Rational square = centre * centre - ratio(c, a);
      const double offset = x - nearest_double(centre);
      if (square <= 0 || std::abs(std::abs(offset) - std::sqrt(nearest_double(square))) > 1e-9) continue;
      return offset > 0 ? Expr(centre) + sqrt(Expr(square)) : Expr(centre) - sqrt(Expr(square));
    }
  }
  return Expr(rounded);
}

Comparison opposite(const Comparison& comparison) {
  if (comparison.relation == Relation::equal) return below(0, abs(comparison.left - comparison.right));
  return comparison.relation == Relation::less ? at_most(comparison.right, comparison.left)
                                               : below(comparison.right, comparison.left);
}

}  // namespace

bool fails_at_quadratic_point(const Obligation& obligation, const Valuation& rounded, Deadline deadline) {
  Substitution point;
  for (const std::string& name : obligation.variables)
    point.emplace(Expr::variable(name), rounded.contains(name) ? closed_form(rounded.at(name)) : Expr(0));
  Condition failure = obligation.hypotheses;
  std::ranges::transform(obligation.alternatives, std::back_inserter(failure), opposite);
  return is_quickly_proved({{}, {}, substitute(failure, point)}, deadline);
}

}  // namespace hlcp::detail
