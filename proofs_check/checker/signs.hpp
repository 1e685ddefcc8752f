#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstdint>

#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// The signs that a real number may have: a subset of {-1, 0, 1}. No number has the empty set.
class Signs {
 public:
  constexpr Signs() = default;
  /// The one sign of `value`.
  static constexpr Signs of(int value) { return Signs(value < 0 ? 1U : (value == 0 ? 2U : 4U)); }
  static Signs of(const Rational& value) { return of(sgn(value)); }

  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  [[nodiscard]] constexpr bool within(Signs other) const { return (*this & other) == *this; }
  [[nodiscard]] constexpr bool allows(int value) const { return of(value).within(*this); }

  friend constexpr Signs operator&(Signs a, Signs b) { return Signs(a.bits_ & b.bits_); }
  friend constexpr Signs operator|(Signs a, Signs b) { return Signs(a.bits_ | b.bits_); }
  friend constexpr Signs operator~(Signs a) { return Signs(a.bits_ ^ 7U); }
  friend constexpr auto operator<=>(Signs a, Signs b) = default;

  // The signs of a sum, a product or a power of numbers that have these.
  friend constexpr Signs operator+(Signs a, Signs b) {
    return each_pair(a, b, [](int s, int t) { return s * t < 0 ? ~Signs() : of(s + t); });
  }
  friend constexpr Signs operator*(Signs a, Signs b) {
    return each_pair(a, b, [](int s, int t) { return of(s * t); });
  }
  friend constexpr Signs operator-(Signs a) { return of(-1) * a; }
  /// A negative exponent is for a number that is not 0.
  [[nodiscard]] constexpr Signs power(long exponent) const {
    return each_pair(*this, of(1), [=](int s, int /*one*/) {
      return of(exponent == 0 ? 1 : (exponent % 2 == 0 ? s * s : s));
    });
  }

 private:
  explicit constexpr Signs(unsigned bits) : bits_(static_cast<std::uint8_t>(bits)) {}

  template <std::invocable<int, int> Rule>
  static constexpr Signs each_pair(Signs a, Signs b, Rule rule) {
    Signs all;
    for (int s = -1; s <= 1; ++s) {
      for (int t = -1; t <= 1; ++t) {
        if (a.allows(s) && b.allows(t)) all = all | rule(s, t);
      }
    }
    return all;
  }

  std::uint8_t bits_ = 0;
};

namespace sign {
inline constexpr Signs negative = Signs::of(-1), zero = Signs::of(0), positive = Signs::of(1);
inline constexpr Signs nonnegative = ~negative, nonzero = ~zero, nonpositive = ~positive, any = ~Signs();
}  // namespace sign

/// "The term is defined, and has one of these signs."
struct Fact {
  Expr term;
  Signs signs;
};

/// The same statement as a fact.
inline Fact as_fact(const Comparison& comparison) {
  constexpr std::array by_relation{sign::positive, sign::nonnegative, sign::zero};
  const Signs signs = by_relation.at(static_cast<std::size_t>(comparison.relation));
  if (comparison.left == 0) return {comparison.right, signs};
  if (comparison.right == 0) return {comparison.left, -signs};
  return {comparison.right - comparison.left, signs};
}

/// g > 0 or g >= 0.
inline Comparison is_positive(const Expr& g, bool strict) { return strict ? below(0, g) : at_most(0, g); }

}  // namespace hlcp::detail
