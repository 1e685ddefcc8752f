#include "core/arith/interval.hpp"

#include <boost/numeric/interval/arith.hpp>
#include <boost/numeric/interval/arith2.hpp>
#include <boost/numeric/interval/checking.hpp>
#include <boost/numeric/interval/interval.hpp>
#include <boost/numeric/interval/policies.hpp>
#include <boost/numeric/interval/utility.hpp>

#include "core/arith/entrywise.hpp"
#include "core/arith/integer_power.hpp"
#include "core/arith/wide_interval.hpp"

namespace hlcp {
namespace {

namespace lib = boost::numeric::interval_lib;
using Boost =
    boost::numeric::interval<double, lib::policies<detail::DirectedRounding, lib::checking_base<double>>>;

Boost unwrap(const Interval& a) { return {a.lower(), a.upper(), true}; }
Interval wrap(const Boost& a) { return {a.lower(), a.upper()}; }
Interval invalid() { return {detail::not_a_number}; }

}  // namespace

Interval::Interval(double value) : Interval(value, value) {}

Interval::Interval(double lower, double upper) : lower_(lower), upper_(upper) {
  if (!(lower <= upper && lower < detail::infinity && upper > -detail::infinity)) {
    lower_ = upper_ = detail::not_a_number;
  }
}

Interval::Interval(const Rational& value) : Interval(enclosure(detail::WideInterval(value))) {}

[[gnu::flatten]] Interval operator+(const Interval& a, const Interval& b) {
  return wrap(unwrap(a) + unwrap(b));
}
[[gnu::flatten]] Interval operator-(const Interval& a, const Interval& b) {
  return wrap(unwrap(a) - unwrap(b));
}
[[gnu::flatten]] Interval operator*(const Interval& a, const Interval& b) {
  return wrap(unwrap(a) * unwrap(b));
}
[[gnu::flatten]] Interval operator/(const Interval& a, const Interval& b) {
  return b.lower() > 0 || b.upper() < 0 ? wrap(unwrap(a) / unwrap(b)) : invalid();
}
Interval operator-(const Interval& a) { return {-a.upper(), -a.lower()}; }

namespace detail {

[[gnu::flatten]] Interval sqr(const Interval& a) { return wrap(square(unwrap(a))); }
Interval sqrt(const Interval& a) {
  return a.lower() >= 0 ? wrap(boost::numeric::sqrt(unwrap(a))) : invalid();
}
Interval abs(const Interval& a) { return wrap(boost::numeric::abs(unwrap(a))); }
Interval min(const Interval& a, const Interval& b) { return wrap(boost::numeric::min(unwrap(a), unwrap(b))); }
Interval max(const Interval& a, const Interval& b) { return wrap(boost::numeric::max(unwrap(a), unwrap(b))); }
Interval ceil(const Interval& a) { return {std::ceil(a.lower()), std::ceil(a.upper())}; }

Interval intersect(const Interval& a, const Interval& b) {
  return wrap(boost::numeric::intersect(unwrap(a), unwrap(b)));
}

// The C library gives no error bound for these, so they go through MPFI.
Interval exp(const Interval& a) {
  const WorkingPrecision precision(64);
  return enclosure(exp(WideInterval(a)));
}

Interval log(const Interval& a) {
  const WorkingPrecision precision(64);
  return enclosure(log(WideInterval(a)));
}

Interval sin(const Interval& a) {
  const WorkingPrecision precision(64);
  return enclosure(sin(WideInterval(a)));
}

Interval cos(const Interval& a) {
  const WorkingPrecision precision(64);
  return enclosure(cos(WideInterval(a)));
}

Interval atan(const Interval& a) {
  const WorkingPrecision precision(64);
  return enclosure(atan(WideInterval(a)));
}

Interval pow(const Interval& base, const Interval& exponent) {
  if (const auto integer = small_integer(exponent)) return integer_power(base, *integer);
  const WorkingPrecision precision(80);
  return enclosure(pow(WideInterval(base), WideInterval(exponent)));
}

// The C library only guesses each end, and a power of the guess decides.
Interval root(const Interval& base, long degree) {
  if (!(base.lower() >= 0)) return invalid();
  const auto end = [degree](double value, double outward) -> double {
    if (value == 0 || std::isinf(value)) return value;
    double guess = std::pow(value, 1 / static_cast<double>(degree));
    for (int ulps = 1; ulps < 1000; ulps *= 2) {
      const Interval back = integer_power(Interval(guess), degree);
      if (outward < 0 ? back.upper() <= value : back.lower() >= value) return guess;
      guess += outward * ulps * (next_up(guess) - guess);
    }
    const Interval slow = pow(Interval(value), 1.0 / Interval(static_cast<double>(degree)));
    return outward < 0 ? slow.lower() : slow.upper();
  };
  return {end(base.lower(), -1), end(base.upper(), 1)};
}

Intervals points(const std::vector<double>& values) { return from_ends(values, values); }

Intervals plus_minus(const std::vector<double>& radii) {
  Intervals result(radii.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = plus_minus(radii[i]);
  return result;
}

Intervals from_ends(const std::vector<double>& lower, const std::vector<double>& upper) {
  Intervals result(lower.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = {lower[i], upper[i]};
  return result;
}

std::vector<double> magnitudes(const Intervals& a) {
  std::vector<double> result(a.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = magnitude(a[i]);
  return result;
}

Interval dot(const Intervals& a, const Intervals& b) { return a.empty() ? 0.0 : fold<Operation::add>(a * b); }
Interval norm(const Intervals& a) { return a.empty() ? 0.0 : sqrt(fold<Operation::add>(sqr(a))); }

}  // namespace detail
}  // namespace hlcp
