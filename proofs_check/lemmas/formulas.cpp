#include "proofs_check/lemmas/formulas.hpp"

#include <cmath>

#include "core/arith/rational.hpp"
#include "proofs_check/checker/coordinate.hpp"

namespace hlcp::detail {

bool names_any(const std::vector<Expr>& formulas, std::initializer_list<const char*> names) {
  const std::set<std::string> used = variables_of(formulas);
  return std::ranges::any_of(names, [&](const char* name) { return used.contains(name); });
}

std::vector<Expr> outer_aggregates(const std::vector<Expr>& formulas) {
  Coordinate coordinate({}, {});
  for (const Expr& formula : formulas) coordinate({at_most(formula, 0)});
  std::vector<Expr> all = coordinate.quantities();
  std::erase_if(all, [](const Expr& quantity) { return !is_aggregate(quantity); });
  return all;
}

Rational digits_above(double value, int digits) {
  if (value == 0) return 0;
  const Rational unit = power(10, static_cast<long>(std::floor(std::log10(std::abs(value)))) + 1 - digits);
  return Rational(std::ceil(value / nearest_double(unit))) * unit;
}

std::vector<Rational> guesses_above(double value, double room) {
  constexpr double noise = 2e-6;
  constexpr int largest_denominator = 100;
  const double size = std::max(std::abs(value), 0.01);
  std::vector<Rational> guesses;
  const Rational simple = simplest_between(value - noise * size, value + noise * size);
  if (simple.get_den() <= largest_denominator) guesses.push_back(simple);
  guesses.push_back(digits_above(value + room * size, room < 1e-3 ? 4 : 3));
  return guesses;
}

}  // namespace hlcp::detail
