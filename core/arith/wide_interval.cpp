#include "core/arith/wide_interval.hpp"

#include <utility>

#include "core/arith/integer_power.hpp"

namespace hlcp::detail {
namespace {

thread_local long working_bits = default_wide_bits;

WideInterval invalid() { return {not_a_number}; }

WideInterval apply(int (*operation)(mpfi_ptr, mpfi_srcptr), const WideInterval& a) {
  WideInterval result = invalid();
  if (defined(a)) operation(result.get(), a.get());
  return result;
}

WideInterval apply(int (*operation)(mpfi_ptr, mpfi_srcptr, mpfi_srcptr), const WideInterval& a,
                   const WideInterval& b) {
  WideInterval result = invalid();
  if (defined(a) && defined(b)) operation(result.get(), a.get(), b.get());
  return result;
}

/// MPFI expects a zero to be +0 at the left end and -0 at the right.
void normalize_zeros(mpfi_ptr a) {
  if (mpfr_zero_p(&a->left)) mpfr_set_zero(&a->left, 1);
  if (mpfr_zero_p(&a->right)) mpfr_set_zero(&a->right, -1);
}

/// Applies a function that increases in both arguments to the ends.
WideInterval endwise(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), const WideInterval& a,
                     const WideInterval& b) {
  WideInterval result = invalid();
  if (!defined(a) || !defined(b)) return result;
  operation(&result.get()->left, a.lower(), b.lower(), MPFR_RNDD);
  operation(&result.get()->right, a.upper(), b.upper(), MPFR_RNDU);
  normalize_zeros(result.get());
  return result;
}

/// MPFI takes ever longer to find the period of a large number.
WideInterval periodic(int (*operation)(mpfi_ptr, mpfi_srcptr), const WideInterval& a) {
  return magnitude(enclosure(a)) > 1e15 ? WideInterval(Interval(-1, 1)) : apply(operation, a);
}

int sign(mpfr_srcptr end) { return (mpfr_sgn)(end); }

}  // namespace

WorkingPrecision::WorkingPrecision(long bits) : previous_(std::exchange(working_bits, bits)) {}
WorkingPrecision::~WorkingPrecision() { working_bits = previous_; }
long WorkingPrecision::bits() { return working_bits; }

WideInterval::WideInterval(double value) {
  mpfi_init2(get(), working_bits);  // both ends start as NaN
  if (std::isfinite(value)) mpfi_set_d(get(), value);
}

WideInterval::WideInterval(const Interval& value) : WideInterval(not_a_number) {
  if (value.valid()) mpfi_interv_d(get(), value.lower(), value.upper());
}

WideInterval::WideInterval(const Rational& value) : WideInterval(not_a_number) {
  mpfi_set_q(get(), value.get_mpq_t());
}

WideInterval::WideInterval(const WideInterval& other) {
  mpfi_init2(get(), mpfi_get_prec(other.get()));
  mpfi_set(get(), other.get());
}

WideInterval::WideInterval(WideInterval&& other) noexcept
    : value_(other.value_), owner_(std::exchange(other.owner_, false)) {}

WideInterval& WideInterval::operator=(WideInterval other) noexcept {
  std::swap(value_, other.value_);
  std::swap(owner_, other.owner_);
  return *this;
}

WideInterval::~WideInterval() {
  if (owner_) mpfi_clear(get());
}

WideInterval operator+(const WideInterval& a, const WideInterval& b) { return apply(mpfi_add, a, b); }
WideInterval operator-(const WideInterval& a, const WideInterval& b) { return apply(mpfi_sub, a, b); }
WideInterval operator*(const WideInterval& a, const WideInterval& b) { return apply(mpfi_mul, a, b); }
WideInterval operator/(const WideInterval& a, const WideInterval& b) {
  return sign(b.lower()) > 0 || sign(b.upper()) < 0 ? apply(mpfi_div, a, b) : invalid();
}
WideInterval operator-(const WideInterval& a) { return apply(mpfi_neg, a); }

WideInterval sqr(const WideInterval& a) { return apply(mpfi_sqr, a); }
WideInterval sqrt(const WideInterval& a) { return sign(a.lower()) >= 0 ? apply(mpfi_sqrt, a) : invalid(); }
WideInterval exp(const WideInterval& a) { return apply(mpfi_exp, a); }
WideInterval log(const WideInterval& a) { return sign(a.lower()) > 0 ? apply(mpfi_log, a) : invalid(); }
WideInterval sin(const WideInterval& a) { return periodic(mpfi_sin, a); }
WideInterval cos(const WideInterval& a) { return periodic(mpfi_cos, a); }
WideInterval atan(const WideInterval& a) { return apply(mpfi_atan, a); }
WideInterval abs(const WideInterval& a) { return apply(mpfi_abs, a); }
WideInterval min(const WideInterval& a, const WideInterval& b) { return endwise(mpfr_min, a, b); }
WideInterval max(const WideInterval& a, const WideInterval& b) { return endwise(mpfr_max, a, b); }
WideInterval intersect(const WideInterval& a, const WideInterval& b) { return apply(mpfi_intersect, a, b); }
WideInterval hull(const WideInterval& a, const WideInterval& b) { return apply(mpfi_union, a, b); }

WideInterval ceil(const WideInterval& a) {
  const auto first = [](mpfr_ptr out, mpfr_srcptr in, mpfr_srcptr, mpfr_rnd_t mode) {
    return mpfr_rint_ceil(out, in, mode);
  };
  return endwise(first, a, a);
}

WideInterval pow(const WideInterval& base, const WideInterval& exponent) {
  if (const auto integer = small_integer(enclosure(exponent))) return integer_power(base, *integer);
  if (!defined(base) || !defined(exponent) || sign(base.lower()) < 0) return invalid();
  if (sign(base.lower()) == 0 && sign(exponent.lower()) <= 0) return invalid();
  // For a base >= 0 the power is monotone in each argument, so its extremes lie at the corners.
  WideInterval result = invalid();
  for (const mpfr_srcptr b : {base.lower(), base.upper()}) {
    for (const mpfr_srcptr e : {exponent.lower(), exponent.upper()}) {
      WideInterval corner;
      mpfr_pow(&corner.get()->left, b, e, MPFR_RNDD);
      mpfr_pow(&corner.get()->right, b, e, MPFR_RNDU);
      mpfr_min(&result.get()->left, result.lower(), corner.lower(), MPFR_RNDD);  // these skip a NaN
      mpfr_max(&result.get()->right, result.upper(), corner.upper(), MPFR_RNDU);
    }
  }
  normalize_zeros(result.get());
  return result;
}

WideInterval wide_pi() {
  WideInterval result;
  mpfi_const_pi(result.get());
  return result;
}

WideInterval midpoint(const WideInterval& a) {
  WideInterval result = invalid();
  if (!defined(a) || mpfi_bounded_p(a.get()) == 0) return result;
  mpfi_mid(&result.get()->left, a.get());
  mpfr_set(&result.get()->right, result.lower(), MPFR_RNDN);
  normalize_zeros(result.get());
  return result;
}

bool defined(const WideInterval& a) { return mpfr_lessequal_p(a.lower(), a.upper()) != 0; }

Truth less(const WideInterval& a, const WideInterval& b) {
  if (!defined(a) || !defined(b)) return Truth::maybe;
  return truth(mpfr_less_p(a.upper(), b.lower()) != 0, mpfr_greaterequal_p(a.lower(), b.upper()) != 0);
}

Truth less_equal(const WideInterval& a, const WideInterval& b) {
  if (!defined(a) || !defined(b)) return Truth::maybe;
  return truth(mpfr_lessequal_p(a.upper(), b.lower()) != 0, mpfr_greater_p(a.lower(), b.upper()) != 0);
}

double approximate(const WideInterval& a) {
  return mpfr_get_d(a.lower(), MPFR_RNDN) / 2 + mpfr_get_d(a.upper(), MPFR_RNDN) / 2;
}

Interval enclosure(const WideInterval& a) {
  if (!defined(a)) return {not_a_number};
  return {mpfr_get_d(a.lower(), MPFR_RNDD), mpfr_get_d(a.upper(), MPFR_RNDU)};
}

Rational to_rational(mpfr_srcptr end) {
  Rational result;
  mpfr_get_q(result.get_mpq_t(), end);
  return result;
}

}  // namespace hlcp::detail
