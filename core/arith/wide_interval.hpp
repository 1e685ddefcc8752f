#pragma once

#include <mpfi.h>

#include <string>

#include "core/arith/interval.hpp"

namespace hlcp::detail {

inline constexpr long default_wide_bits = 256;

/// Sets the bits of the wide intervals that this thread computes while it lives.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(long bits);
  ~WorkingPrecision();
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;

  static long bits();

 private:
  long previous_;
};

/// An MPFI interval with the semantics of `Interval`.
class WideInterval {
 public:
  WideInterval() : WideInterval(0.0) {}
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix in constants
  WideInterval(double value);
  explicit WideInterval(const Interval& value);
  explicit WideInterval(const Rational& value);
  WideInterval(const WideInterval& other);
  WideInterval(WideInterval&& other) noexcept;
  WideInterval& operator=(WideInterval other) noexcept;
  ~WideInterval();

  [[nodiscard]] mpfi_srcptr get() const { return &value_; }
  [[nodiscard]] mpfi_ptr get() { return &value_; }
  [[nodiscard]] mpfr_srcptr lower() const { return &value_.left; }
  [[nodiscard]] mpfr_srcptr upper() const { return &value_.right; }

  friend WideInterval operator+(const WideInterval& a, const WideInterval& b);
  friend WideInterval operator-(const WideInterval& a, const WideInterval& b);
  friend WideInterval operator*(const WideInterval& a, const WideInterval& b);
  friend WideInterval operator/(const WideInterval& a, const WideInterval& b);
  friend WideInterval operator-(const WideInterval& a);

 private:
  __mpfi_struct value_{};
  bool owner_ = true;
};

WideInterval sqr(const WideInterval& a);
WideInterval sqrt(const WideInterval& a);
WideInterval exp(const WideInterval& a);
WideInterval log(const WideInterval& a);
WideInterval sin(const WideInterval& a);
WideInterval cos(const WideInterval& a);
WideInterval atan(const WideInterval& a);
WideInterval abs(const WideInterval& a);
WideInterval ceil(const WideInterval& a);
WideInterval min(const WideInterval& a, const WideInterval& b);
WideInterval max(const WideInterval& a, const WideInterval& b);
WideInterval pow(const WideInterval& base, const WideInterval& exponent);
WideInterval intersect(const WideInterval& a, const WideInterval& b);
WideInterval hull(const WideInterval& a, const WideInterval& b);
WideInterval wide_pi();
/// A point of `a` near its middle.
WideInterval midpoint(const WideInterval& a);

Truth less(const WideInterval& a, const WideInterval& b);
Truth less_equal(const WideInterval& a, const WideInterval& b);
bool defined(const WideInterval& a);
double approximate(const WideInterval& a);
/// The tightest double interval around `a`.
Interval enclosure(const WideInterval& a);
/// The exact value of a finite end.
Rational to_rational(mpfr_srcptr end);

}  // namespace hlcp::detail
