#pragma once

#include <optional>

#include "core/arith/rational.hpp"
#include "core/arith/wide_interval.hpp"

namespace hlcp::detail {

/// A real number that stays an exact rational as long as it can, and is a wide interval after that.
/// It settles the equalities that no precision does.
class Exact {
 public:
  Exact() : Exact(0.0) {}
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix in constants
  Exact(double value);
  explicit Exact(const Rational& value);
  explicit Exact(WideInterval value);

  [[nodiscard]] const std::optional<Rational>& rational() const { return rational_; }
  [[nodiscard]] const WideInterval& wide() const { return wide_; }

  friend Exact operator+(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a, const Exact& b);
  friend Exact operator*(const Exact& a, const Exact& b);
  friend Exact operator/(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a);

 private:
  std::optional<Rational> rational_;
  WideInterval wide_;
};

Exact sqr(const Exact& a);
Exact sqrt(const Exact& a);
Exact exp(const Exact& a);
Exact log(const Exact& a);
Exact sin(const Exact& a);
Exact cos(const Exact& a);
Exact atan(const Exact& a);
Exact abs(const Exact& a);
Exact ceil(const Exact& a);
Exact min(const Exact& a, const Exact& b);
Exact max(const Exact& a, const Exact& b);
Exact pow(const Exact& base, const Exact& exponent);
/// For two enclosures of the same numbers.
Exact intersect(const Exact& a, const Exact& b);
Truth less(const Exact& a, const Exact& b);
Truth less_equal(const Exact& a, const Exact& b);
inline bool defined(const Exact& a) { return defined(a.wide()); }
inline double approximate(const Exact& a) { return approximate(a.wide()); }
inline Interval enclosure(const Exact& a) { return enclosure(a.wide()); }

}  // namespace hlcp::detail
