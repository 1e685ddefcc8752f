#pragma once

#include "core/arith/scalar.hpp"

namespace hlcp::detail {

/// The number high + low, exactly, with |low| at most half an ulp of high.
struct DoubleDouble {
  double high = 0;
  double low = 0;
};

/// About a + b.
inline DoubleDouble operator+(const DoubleDouble& a, double b) {
  const double sum = a.high + b;
  const double tail = sum_error(a.high, b, sum) + a.low;
  const double high = sum + tail;
  return {high, sum_error(sum, tail, high)};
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
