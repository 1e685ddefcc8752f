#pragma once

#include "hlcp/rational.hpp"

namespace hlcp {

/// A closed interval with double ends. Each operation encloses the result for all members of its
/// arguments. If one member is outside the operation's domain the result is invalid, and stays so.
class Interval {
 public:
  Interval() = default;
  /// The point `value`, or an invalid interval if it is not finite.
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix in constants
  Interval(double value);
  Interval(double lower, double upper);
  explicit Interval(const Rational& value);

  [[nodiscard]] double lower() const { return lower_; }
  [[nodiscard]] double upper() const { return upper_; }
  [[nodiscard]] bool valid() const { return lower_ <= upper_; }

  friend Interval operator+(const Interval& a, const Interval& b);
  friend Interval operator-(const Interval& a, const Interval& b);
  friend Interval operator*(const Interval& a, const Interval& b);
  friend Interval operator/(const Interval& a, const Interval& b);
  friend Interval operator-(const Interval& a);

 private:
  double lower_ = 0;
  double upper_ = 0;
};

}  // namespace hlcp
