#pragma once

#include <boost/multiprecision/float128.hpp>
#include <string>

#include "core/arith/scalar.hpp"

namespace hlcp::detail {

/// Boost's float128, wrapped so that the operations of `Scalar` are found beside it.
class Quad {
 public:
  using Raw = boost::multiprecision::float128;

  Quad() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix in constants
  Quad(double value) : raw_(value) {}
  explicit Quad(const Raw& value) : raw_(value) {}

  [[nodiscard]] const Raw& raw() const { return raw_; }

  friend Quad operator+(const Quad& a, const Quad& b) { return Quad(a.raw_ + b.raw_); }
  friend Quad operator-(const Quad& a, const Quad& b) { return Quad(a.raw_ - b.raw_); }
  friend Quad operator*(const Quad& a, const Quad& b) { return Quad(a.raw_ * b.raw_); }
  friend Quad operator/(const Quad& a, const Quad& b) { return Quad(a.raw_ / b.raw_); }
  friend Quad operator-(const Quad& a) { return Quad(-a.raw_); }

 private:
  Raw raw_;
};

inline Quad sqr(const Quad& a) { return a * a; }
inline Quad sqrt(const Quad& a) { return Quad(boost::multiprecision::sqrt(a.raw())); }
inline Quad exp(const Quad& a) { return Quad(boost::multiprecision::exp(a.raw())); }
inline Quad log(const Quad& a) { return Quad(boost::multiprecision::log(a.raw())); }
inline Quad sin(const Quad& a) { return Quad(boost::multiprecision::sin(a.raw())); }
inline Quad cos(const Quad& a) { return Quad(boost::multiprecision::cos(a.raw())); }
inline Quad atan(const Quad& a) { return Quad(boost::multiprecision::atan(a.raw())); }
inline Quad abs(const Quad& a) { return Quad(boost::multiprecision::abs(a.raw())); }
inline Quad ceil(const Quad& a) { return Quad(boost::multiprecision::ceil(a.raw())); }
inline Quad pow(const Quad& a, const Quad& b) { return Quad(boost::multiprecision::pow(a.raw(), b.raw())); }
/// By its exponent, since the library's tests are calls.
inline bool defined(const Quad& a) {
  constexpr unsigned all_ones = 0x7fff;
  return ((std::bit_cast<__uint128_t>(a.raw().backend().value()) >> 112U) & all_ones) != all_ones;
}
inline Quad min(const Quad& a, const Quad& b) { return a.raw() < b.raw() || !defined(a) ? a : b; }
inline Quad max(const Quad& a, const Quad& b) { return a.raw() > b.raw() || !defined(a) ? a : b; }
inline Truth less(const Quad& a, const Quad& b) { return truth(a.raw() < b.raw(), a.raw() >= b.raw()); }
inline Truth less_equal(const Quad& a, const Quad& b) { return truth(a.raw() <= b.raw(), a.raw() > b.raw()); }
inline double approximate(const Quad& a) { return static_cast<double>(a.raw()); }

WideInterval widen(const Quad& a);
inline Interval enclosure(const Quad& a) { return enclosure(widen(a)); }
/// Enough digits to read back as the same number.
std::string to_text(const Quad& a);

template <>
struct Converter<Quad> {
  static Quad from(const Exact& value) { return from(value.wide()); }
  static Quad from(const WideInterval& value);
};

}  // namespace hlcp::detail
