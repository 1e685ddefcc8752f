#include "proofs_check/prove/algebra/elimination.hpp"

#include <cmath>
#include <random>

namespace hlcp::detail {
namespace {

/// A larger consequence is dropped, and more facts end the search.
constexpr std::size_t max_terms = 400;
constexpr std::size_t max_facts = 80;

unsigned long degree(const Branch& branch, TermId term, std::size_t x) {
  return branch.terms().degrees(term)[x];
}

Polynomial leading(const Branch& branch, TermId term, std::size_t x) {
  return branch.terms().polynomial(term).coefficient(x, degree(branch, term, x));
}

Polynomial power_of(const Branch& branch, std::size_t x, unsigned long exponent) {
  return Polynomial::variable(branch.terms().ring(), x).power(exponent);
}

std::vector<TermId> facts_in(const Branch& branch, std::size_t x) {
  std::vector<TermId> all;
  for (const TermId fact : branch.facts()) {
    if (degree(branch, fact, x) > 0) all.push_back(fact);
  }
  return all;
}

/// c^scale f = quotient g + remainder.
struct Division {
  long scale;
  Polynomial quotient, remainder;
};

Division divide(const Branch& branch, TermId f, TermId g, std::size_t x) {
  const Terms& terms = branch.terms();
  const Polynomial c = leading(branch, g, x);
  const unsigned long lowest = degree(branch, g, x);
  Division division{0, {terms.ring(), Rational(0)}, terms.polynomial(f)};
  auto& [scale, quotient, remainder] = division;
  for (unsigned long d = degree(branch, f, x); d >= lowest; d = remainder.degrees()[x], ++scale) {
    const Polynomial term = remainder.coefficient(x, d) * power_of(branch, x, d - lowest);
    quotient = quotient * c + term;
    remainder = remainder * c - term * terms.polynomial(g);
  }
  return division;
}

/// Draws the sign of the remainder of f by g. The leading coefficient of g must have one sign, and not 0.
std::optional<Split> take_remainder(Branch& branch, TermId f, TermId g, std::size_t x) {
  const auto [scale, quotient, remainder] = divide(branch, f, g, x);
  const bool by_equation = branch.signs(g) == sign::zero;
  if (remainder.size() > max_terms && !by_equation) return std::nullopt;
  const Product q = by_equation ? branch.terms().of(quotient) : branch.factored(quotient);
  const Combination form{branch.factored(leading(branch, g, x)).to_the(scale) * alone(f),
                         Product{-1} * q * alone(g)};
  if (!by_equation && branch.signs(form).allows(0)) {
    if (const auto split = branch.split_to_settle(q)) return split;
  }
  if (branch.signs(form) != sign::any) branch.derive(branch.terms().of(remainder), form);
  return std::nullopt;
}

/// Makes the leading coefficient of a fact have one sign. If that is 0, the rest takes the fact's place.
/// Nothing if there is nothing to do.
std::optional<Progress> settle_leading(Branch& branch, TermId fact, std::size_t x) {
  Terms& terms = branch.terms();
  const Product c = branch.factored(leading(branch, fact, x));
  if (const auto split = branch.split_to_settle(c)) return *split;
  if (branch.signs(c) != sign::zero) return std::nullopt;
  const Polynomial top = power_of(branch, x, degree(branch, fact, x));
  branch.retire(fact);
  branch.derive(terms.of(terms.polynomial(fact) - leading(branch, fact, x) * top),
                {alone(fact), Product{-1} * c * terms.of(top)});
  return Advanced{};
}

/// Puts its remainder in the place of each fact and product whose degree is not below the equation's.
/// Returns whether there was one.
bool reduce_by(Branch& branch, TermId equation, std::size_t x) {
  std::vector<TermId> all(branch.facts().begin(), branch.facts().end());
  all.insert(all.end(), branch.products().begin(), branch.products().end());
  std::erase_if(
      all, [&](TermId f) { return f == equation || degree(branch, f, x) < degree(branch, equation, x); });
  for (const TermId f : all) {
    branch.retire(f);
    take_remainder(branch, f, equation, x);
  }
  return !all.empty();
}

/// For f = a x² + b x + c, the discriminant is f'² - 4 a f.
void take_discriminant(Branch& branch, TermId f, std::size_t x) {
  Terms& terms = branch.terms();
  const Polynomial slope = terms.polynomial(f).derivative(x);
  const Polynomial a = leading(branch, f, x) * Rational(-4);
  const Combination form{terms.of(slope).to_the(2), branch.factored(a) * alone(f)};
  if (branch.signs(form) != sign::any) branch.derive(terms.of(slope * slope + a * terms.polynomial(f)), form);
}

bool only_in(const Branch& branch, const std::vector<TermId>& facts) {
  return std::ranges::all_of(facts, [&](TermId fact) { return branch.terms().variables(fact).size() == 1; });
}

/// A guess at the work that eliminating x leaves.
double cost_of(Branch& branch, std::size_t x) {
  const std::vector<TermId> facts = facts_in(branch, x);
  if (only_in(branch, facts)) return 0;
  double cost = 0;
  for (const TermId f : facts) {
    const Signs rise = branch.signs(branch.factored(leading(branch, f, x)));
    if (rise != sign::positive && rise != sign::negative) cost += 4;
    for (const TermId g : facts) {
      const unsigned long high = degree(branch, f, x);
      const unsigned long low = degree(branch, g, x);
      if (std::pair(high, f) <= std::pair(low, g)) continue;
      const Signs other = branch.signs(branch.factored(leading(branch, g, x)));
      if (high == low && rise * branch.signs(f) * other * branch.signs(g) == sign::positive) continue;
      const auto size =
          static_cast<double>(branch.terms().polynomial(f).size() + branch.terms().polynomial(g).size());
      cost += std::sqrt(size) * std::pow(static_cast<double>(high), high == low ? 1 : 2.5);
    }
  }
  return cost;
}

}  // namespace

Progress Elimination::use_equations(Branch& branch) {
  Terms& terms = branch.terms();
  std::vector<TermId> equations;
  std::ranges::copy_if(branch.facts(), std::back_inserter(equations),
                       [&](TermId fact) { return branch.signs(fact) == sign::zero; });
  // The best has a leading coefficient with a known sign, and is short.
  std::optional<std::tuple<bool, std::size_t, std::size_t, TermId, std::size_t>> best;
  for (const TermId equation : equations) {
    for (const std::size_t x : terms.variables(equation)) {
      if (degree(branch, equation, x) != 1) continue;
      const Product c = branch.factored(leading(branch, equation, x));
      const std::tuple choice{branch.signs(c).allows(0), c.powers.size(), terms.polynomial(equation).size(),
                              equation, x};
      if (!best || choice < *best) best = choice;
    }
  }
  if (best) {
    const auto [unsettled, factors, size, equation, x] = *best;
    if (const auto progress = settle_leading(branch, equation, x)) return *progress;
    reduce_by(branch, equation, x);
    branch.retire(equation);
    pivot_.reset();
    return Advanced{};
  }
  // Each equation serves its last variable, which is the outermost root, so this comes to an end.
  for (const TermId equation : variable_ ? std::vector<TermId>() : equations) {
    const std::size_t x = terms.variables(equation).back();
    const Product c = branch.factored(leading(branch, equation, x));
    if (!branch.signs(c).allows(0) && reduce_by(branch, equation, x)) return Advanced{};
  }
  return Stuck{};
}

std::optional<std::size_t> Elimination::choose_variable(Branch& branch) const {
  std::mt19937_64 random(variant_ * 1000 + branch.facts().size());
  std::optional<std::pair<double, std::size_t>> best;
  for (std::size_t x = 0; x < branch.terms().atoms().size(); ++x) {
    if (facts_in(branch, x).empty()) continue;
    const double noise = variant_ == 0 ? 1 : std::exp2(static_cast<double>(random() % 1024) / 256);
    const std::pair choice{cost_of(branch, x) * noise, x};
    if (!best || choice < *best) best = choice;
  }
  return best ? std::optional(best->second) : std::nullopt;
}

Progress Elimination::choose_pivot(Branch& branch) {
  const std::size_t x = *variable_;
  std::vector<TermId> facts = facts_in(branch, x);
  if (only_in(branch, facts)) {
    for (const TermId fact : facts) branch.retire(fact);
    variable_.reset();
    return Advanced{};
  }
  std::ranges::sort(facts, {}, [&](TermId fact) { return std::pair(degree(branch, fact, x), fact); });
  for (const TermId fact : facts) {
    if (const auto progress = settle_leading(branch, fact, x)) return *progress;
    if (branch.signs(fact) == sign::nonzero) return Split{fact, sign::positive};
    if (branch.signs(fact) == sign::zero && reduce_by(branch, fact, x)) return Advanced{};
  }
  const TermId highest = facts.back();
  facts.pop_back();
  if (degree(branch, highest, x) == 2) take_discriminant(branch, highest, x);
  if (degree(branch, highest, x) > 2 && !branch.bounds(x)[0] && !branch.bounds(x)[1])
    return Split{branch.terms().shift(x, 0), sign::nonnegative};
  pivot_ = highest;
  partners_ = facts;
  return Advanced{};
}

Progress Elimination::step(Branch& branch) {
  if (branch.facts().size() > max_facts) return Stuck{};
  if (!variable_) variable_ = choose_variable(branch);
  if (!variable_) return Stuck{};
  if (!pivot_) return choose_pivot(branch);
  for (; !partners_.empty(); partners_.pop_back()) {
    if (const auto split = take_remainder(branch, *pivot_, partners_.back(), *variable_)) return *split;
  }
  branch.retire(*std::exchange(pivot_, std::nullopt));
  return Advanced{};
}

}  // namespace hlcp::detail
