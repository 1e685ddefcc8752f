#pragma once

// The floating-point types in which a search for a solution can work, from the fastest to the widest.

#include "core/arith/big_float.hpp"
#include "core/arith/double_double.hpp"

namespace hlcp::detail {

template <class T>
concept Working = std::same_as<T, double> || std::same_as<T, DoubleDouble> || std::same_as<T, BigFloat>;

/// One of those, or exact.
template <class T>
concept Number = Working<T> || std::same_as<T, Rational>;

/// A bound on the relative error of one operation.
template <Working T>
inline constexpr double roundoff_of =
    std::same_as<T, double> ? unit_roundoff : (std::same_as<T, DoubleDouble> ? 0x1p-102 : 0x1p-512);

template <Number T>
T rounded_to(const Rational& value) {
  if constexpr (std::same_as<T, double>) {
    return nearest_double(value);
  } else if constexpr (std::same_as<T, DoubleDouble>) {
    return to_double_double(value);
  } else {
    return T(value);
  }
}

/// Below this, a number may have lost digits to underflow.
inline constexpr double least_size = 1e-290;

/// The value must be finite.
template <Working T>
Rational exactly(const T& value) {
  if constexpr (std::same_as<T, double>) {
    return Rational(value);
  } else if constexpr (std::same_as<T, DoubleDouble>) {
    return Rational(value.high) + value.low;
  } else {
    return to_rational(value.get());
  }
}

/// About the absolute value.
template <Working T>
double size_of(const T& value) {
  return std::abs(approximate(value));
}

/// A sum that cancellation does not spoil: its error is at most `doubt()`, the rounding of its terms' data
/// included.
template <Working T>
class CarefulSum {
 public:
  void add(const T& term) {
    sum_ = sum_ + term;
    terms_ += size_of(term);
    ++count_;
  }
  /// For a datum that is not 0, though its rounding or the product may be.
  void add_product(const T& datum, const T& factor) {
    if (factor == T()) return;
    add(datum * factor);
    underflow_ += least_size * (1 + size_of(factor));
  }

  [[nodiscard]] T value() const {
    if constexpr (std::same_as<T, double>) {
      return sum_.high;
    } else {
      return sum_;
    }
  }
  /// The sum of the sizes of the terms.
  [[nodiscard]] double terms() const { return terms_; }
  [[nodiscard]] double doubt() const {
    return (std::same_as<T, double> ? 4 : 4 + count_) * roundoff_of<T> * terms_ + underflow_;
  }

 private:
  std::conditional_t<std::same_as<T, double>, DoubleDouble, T> sum_{};
  double terms_ = 0;
  double count_ = 0;
  double underflow_ = 0;
};

}  // namespace hlcp::detail
