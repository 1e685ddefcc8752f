#include "core/arith/quad.hpp"

#include <limits>

namespace hlcp::detail {

// A quad is a power of two times the sum of three doubles. Both conversions go through that form.

WideInterval widen(const Quad& a) {
  if (!defined(a)) return {not_a_number};
  int exponent = 0;
  Quad rest(frexp(a.raw(), &exponent));
  WideInterval sum;
  for (int part = 0; part < 3; ++part) {
    const double leading = approximate(rest);
    mpfi_add_d(sum.get(), sum.get(), leading);
    rest = rest - leading;
  }
  mpfi_mul_2si(sum.get(), sum.get(), exponent);
  return sum;
}

Quad Converter<Quad>::from(const WideInterval& value) {
  if (!defined(value) || mpfi_bounded_p(value.get()) == 0) return {not_a_number};
  MPFR_DECL_INIT(rest, std::numeric_limits<Quad::Raw>::digits);
  mpfi_mid(rest, value.get());
  if (mpfr_zero_p(rest)) return {};
  const long exponent = mpfr_get_exp(rest);
  mpfr_set_exp(rest, 0);
  Quad sum;
  for (int part = 0; part < 3; ++part) {
    const double leading = mpfr_get_d(rest, MPFR_RNDN);
    sum = sum + leading;
    mpfr_sub_d(rest, rest, leading, MPFR_RNDN);
  }
  return Quad(ldexp(sum.raw(), static_cast<int>(exponent)));
}

std::string to_text(const Quad& a) {
  return a.raw().str(std::numeric_limits<Quad::Raw>::max_digits10 - 1, std::ios_base::scientific);
}

}  // namespace hlcp::detail
