#pragma once

#include <cmath>
#include <concepts>
#include <optional>

#include "core/arith/scalar.hpp"

namespace hlcp::detail {

/// The integer that `a` is, if it is one point and fits.
inline std::optional<long> small_integer(const Interval& a) {
  if (a.lower() != a.upper() || std::abs(a.lower()) > 0x1p53 || a.lower() != std::floor(a.lower()))
    return std::nullopt;
  return static_cast<long>(a.lower());
}

/// base^exponent by repeated squaring. An invalid base stays invalid, even to the power 0.
template <Scalar T>
T integer_power(const T& base, long exponent) {
  if (exponent < 0) return integer_power(T(1.0) / base, -exponent);
  if (exponent == 0) return defined(base) ? T(1.0) : base;
  if (exponent == 1) return base;
  const T even = sqr(integer_power(base, exponent / 2));
  return exponent % 2 == 0 ? even : even * base;
}

}  // namespace hlcp::detail
