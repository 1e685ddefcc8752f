#pragma once

// Directed rounding without a change of rounding mode. Each operation rounds to nearest, finds the sign
// of its error by an error-free transformation, and steps to the neighbouring double if it must.

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <limits>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || FLT_EVAL_METHOD != 0
#error "hlcp needs strict IEEE 754 arithmetic: remove -ffast-math, -Ofast, -mfpmath=387 and their relatives"
#endif

namespace hlcp::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double unit_roundoff = 0x1p-53;
/// Above this size the error of a product, a quotient or a root does not underflow.
inline constexpr double underflow_guard = 0x1p-900;
inline constexpr double overflow_guard = 0x1p1000;

inline double next_up(double value) {
  if (!(value < infinity)) return value;
  if (value == 0) return std::numeric_limits<double>::denorm_min();
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(value) + (value > 0 ? 1 : -1));
}

inline double next_down(double value) { return -next_up(-value); }

/// a + b - sum, exactly, where sum is a + b rounded to nearest (Knuth's two-sum).
inline double sum_error(double a, double b, double sum) {
  const double b_part = sum - a;
  return (a - (sum - b_part)) + (b - b_part);
}

/// `value` moved up by one double if `needed`. It must be finite, and not zero when it moves.
/// There is no branch, because `needed` is as good as random.
inline double step_up_if(double value, bool needed) {
  const auto bits = std::bit_cast<std::int64_t>(value);
  return std::bit_cast<double>(bits + (((bits >> 63) | 1) & -static_cast<std::int64_t>(needed)));
}

inline bool in_safe_range(double value) {
  return std::abs(value) > underflow_guard && std::abs(value) < overflow_guard;
}

/// The rounding policy of our Boost intervals.
struct DirectedRounding {
  using unprotected_rounding = DirectedRounding;

  static double add_up(double a, double b) {
    const double sum = a + b;
    const double error = sum_error(a, b, sum);
    if (!std::isfinite(error)) [[unlikely]]
      return next_up(sum);
    return step_up_if(sum, error > 0);
  }
  static double mul_up(double a, double b) {
    const double product = a * b;
    if (!in_safe_range(product)) [[unlikely]]
      return a == 0 || b == 0 ? 0 : outward(product, a, b);
    return step_up_if(product, std::fma(a, b, -product) > 0);
  }
  static double div_up(double a, double b) {
    const double quotient = a / b;
    if (!in_safe_range(quotient) || !in_safe_range(a)) [[unlikely]] {
      return a == 0 || std::isinf(b) ? 0 : outward(quotient, a, b);
    }
    return step_up_if(quotient, std::fma(-quotient, b, a) * std::copysign(1.0, b) > 0);
  }
  static double sqrt_up(double a) {
    const double root = std::sqrt(a);
    if (!in_safe_range(a)) [[unlikely]]
      return a == 0 ? 0 : next_up(root);
    return step_up_if(root, std::fma(-root, root, a) > 0);
  }
  static double sqrt_down(double a) {
    const double root = std::sqrt(a);
    if (!in_safe_range(a)) [[unlikely]]
      return a == 0 ? 0 : next_down(root);
    return -step_up_if(-root, std::fma(-root, root, a) < 0);
  }
  static double add_down(double a, double b) { return -add_up(-a, -b); }
  static double sub_up(double a, double b) { return add_up(a, -b); }
  static double sub_down(double a, double b) { return -add_up(-a, b); }
  static double mul_down(double a, double b) { return -mul_up(-a, b); }
  static double div_down(double a, double b) { return -div_up(-a, b); }

 private:
  /// An upper bound on a product or quotient of a and b that was rounded to `nearest`, keeping its sign.
  static double outward(double nearest, double a, double b) {
    return (a < 0) != (b < 0) ? std::min(next_up(nearest), 0.0) : next_up(nearest);
  }
};

/// Throws unless this thread rounds to nearest with subnormals, and the compiler kept our arithmetic
/// as written. Every verified entry point calls it.
void require_sound_arithmetic();

}  // namespace hlcp::detail
