#pragma once

#include <mpfr.h>

#include <array>
#include <compare>

#include "hlcp/rational.hpp"

namespace hlcp::detail {

/// An MPFR number of 512 bits, rounded to nearest. It holds its digits itself, so arithmetic does not
/// allocate.
class BigFloat {
 public:
  static constexpr int bits = 512;

  BigFloat() { mpfr_custom_init_set(&value_, MPFR_ZERO_KIND, 0, bits, limbs_.data()); }
  explicit BigFloat(double value) : BigFloat() { mpfr_set_d(&value_, value, MPFR_RNDN); }
  explicit BigFloat(const Rational& value) : BigFloat() { mpfr_set_q(&value_, value.get_mpq_t(), MPFR_RNDN); }
  BigFloat(const BigFloat& other) : limbs_(other.limbs_), value_(other.value_) {
    mpfr_custom_move(&value_, limbs_.data());
  }
  BigFloat& operator=(const BigFloat& other) {
    if (this != &other) mpfr_set(&value_, &other.value_, MPFR_RNDN);
    return *this;
  }
  ~BigFloat() = default;

  [[nodiscard]] mpfr_srcptr get() const { return &value_; }

  friend BigFloat operator+(const BigFloat& a, const BigFloat& b) { return {mpfr_add, a, b}; }
  friend BigFloat operator-(const BigFloat& a, const BigFloat& b) { return {mpfr_sub, a, b}; }
  friend BigFloat operator*(const BigFloat& a, const BigFloat& b) { return {mpfr_mul, a, b}; }
  friend BigFloat operator/(const BigFloat& a, const BigFloat& b) { return {mpfr_div, a, b}; }
  friend BigFloat operator-(const BigFloat& a) { return BigFloat() - a; }
  friend bool operator==(const BigFloat& a, const BigFloat& b) { return mpfr_equal_p(a.get(), b.get()) != 0; }
  friend std::partial_ordering operator<=>(const BigFloat& a, const BigFloat& b) {
    if (mpfr_unordered_p(a.get(), b.get()) != 0) return std::partial_ordering::unordered;
    return mpfr_cmp(a.get(), b.get()) <=> 0;
  }

 private:
  BigFloat(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), const BigFloat& a,
           const BigFloat& b)
      : BigFloat() {
    operation(&value_, a.get(), b.get(), MPFR_RNDN);
  }

  std::array<mp_limb_t, bits / GMP_NUMB_BITS> limbs_{};
  __mpfr_struct value_{};
};

inline double approximate(const BigFloat& a) { return mpfr_get_d(a.get(), MPFR_RNDN); }

}  // namespace hlcp::detail
