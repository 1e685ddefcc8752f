#pragma once

// What the generic code asks of a number, and those operations for double.

#include <cmath>
#include <concepts>
#include <span>
#include <vector>

#include "core/arith/exact.hpp"

namespace hlcp::detail {

inline double sqr(double a) { return a * a; }
inline double sqrt(double a) { return std::sqrt(a); }
inline double exp(double a) { return std::exp(a); }
inline double log(double a) { return std::log(a); }
inline double sin(double a) { return std::sin(a); }
inline double cos(double a) { return std::cos(a); }
inline double atan(double a) { return std::atan(a); }
inline double abs(double a) { return std::abs(a); }
inline double ceil(double a) { return std::ceil(a); }
inline double pow(double a, double b) { return std::pow(a, b); }
inline double min(double a, double b) { return a < b || std::isnan(a) ? a : b; }
inline double max(double a, double b) { return a > b || std::isnan(a) ? a : b; }
inline Truth less(double a, double b) { return truth(a < b, a >= b); }
inline Truth less_equal(double a, double b) { return truth(a <= b, a > b); }
inline bool defined(double a) { return std::isfinite(a); }
inline double approximate(double a) { return a; }
inline Interval enclosure(double a) { return a; }

/// `Converter<T>::from` rounds an exact number to T: outward for an enclosure, to nearest otherwise.
template <class T>
struct Converter;

template <>
struct Converter<double> {
  static double from(const Exact& value) { return approximate(midpoint(value.wide())); }
};
template <>
struct Converter<Interval> {
  static Interval from(const Exact& value) { return enclosure(value); }
};
template <>
struct Converter<WideInterval> {
  static WideInterval from(const Exact& value) { return value.wide(); }
};
template <>
struct Converter<Exact> {
  static Exact from(const Exact& value) { return value; }
};

template <class T>
concept Scalar =
    std::copyable<T> && std::constructible_from<T, double> && requires(const T a, const Exact exact) {
      { a + a - a* a / -a } -> std::convertible_to<T>;
      { sqrt(sqr(a)) } -> std::convertible_to<T>;
      { less(a, a) } -> std::same_as<Truth>;
      { less_equal(a, a) } -> std::same_as<Truth>;
      { defined(a) } -> std::same_as<bool>;
      { approximate(a) } -> std::same_as<double>;
      { Converter<T>::from(exact) } -> std::same_as<T>;
    };

/// A scalar whose comparisons are theorems.
template <class T>
concept Enclosure =
    Scalar<T> && (std::same_as<T, Interval> || std::same_as<T, WideInterval> || std::same_as<T, Exact>);

/// A floating-point scalar, whose comparisons are observations.
template <class T>
concept Floating = Scalar<T> && !Enclosure<T>;

template <Scalar T>
T convert(const Exact& value) {
  return Converter<T>::from(value);
}

template <Scalar T>
T convert(const Rational& value) {
  if constexpr (std::same_as<T, double>) {
    return nearest_double(value);
  } else {
    return convert<T>(Exact(value));
  }
}

template <Scalar T>
std::vector<T> convert(const std::vector<Rational>& values) {
  std::vector<T> result;
  result.reserve(values.size());
  for (const Rational& value : values) result.push_back(convert<T>(value));
  return result;
}

template <Scalar T>
std::vector<double> approximations(const std::vector<T>& values) {
  std::vector<double> result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) result[i] = approximate(values[i]);
  return result;
}

template <Scalar T>
std::vector<Interval> enclosures(const std::vector<T>& values) {
  std::vector<Interval> result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) result[i] = enclosure(values[i]);
  return result;
}

inline Intervals enclosures(Intervals values) { return values; }

/// The maximum norm; NaN if an entry is.
inline double largest_magnitude(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = max(largest, abs(value));
  return largest;
}

template <Scalar T>
T dot(const std::vector<T>& a, const std::vector<T>& b) {
  T sum(0.0);
  for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
  return sum;
}

template <Scalar T>
T norm(const std::vector<T>& a) {
  T sum(0.0);
  for (const T& entry : a) sum = sum + sqr(entry);
  return sqrt(sum);
}

template <Scalar T>
bool all_defined(const std::vector<T>& a) {
  return std::ranges::all_of(a, [](const T& entry) { return defined(entry); });
}

template <Scalar T>
Truth all_positive(const std::vector<T>& a) {
  const T zero(0.0);
  Truth result = Truth::yes;
  for (const T& entry : a) result = both(result, less(zero, entry));
  return result;
}

}  // namespace hlcp::detail
