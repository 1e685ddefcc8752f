#pragma once

#include <compare>

#include "core/arith/scalar.hpp"

namespace hlcp::detail {

/// The number high + low, exactly, with |low| at most half an ulp of high.
struct DoubleDouble {
  double high = 0;
  double low = 0;

  friend auto operator<=>(const DoubleDouble& a, const DoubleDouble& b) = default;
};

/// About a + b.
inline DoubleDouble operator+(const DoubleDouble& a, double b) {
  const double sum = a.high + b;
  const double tail = sum_error(a.high, b, sum) + a.low;
  const double high = sum + tail;
  return {high, sum_error(sum, tail, high)};
}

// Arithmetic to about 104 bits. No proof rests on it.
inline DoubleDouble operator+(const DoubleDouble& a, const DoubleDouble& b) { return a + b.high + b.low; }
inline DoubleDouble operator-(const DoubleDouble& a) { return {-a.high, -a.low}; }
inline DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) { return a + -b; }

inline DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
  const double product = a.high * b.high;
  const double tail = std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
  const double high = product + tail;
  return {high, tail - (high - product)};
}

inline DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
  const DoubleDouble first{a.high / b.high};
  return first + (a - b * first).high / b.high;
}

/// Within 4u²|high| + 2⁻¹⁰⁷² of `value`, where u is the unit roundoff. Not finite if `value` overflows.
inline DoubleDouble to_double_double(const Rational& value) {
  const double high = nearest_double(value);
  if (!std::isfinite(high)) return {high, 0};
  return DoubleDouble{high, 0} + Rational(value - high).get_d();
}

inline double approximate(const DoubleDouble& a) { return a.high; }
inline Interval enclosure(const DoubleDouble& a) { return Interval(a.high) + a.low; }

}  // namespace hlcp::detail
