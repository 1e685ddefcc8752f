#pragma once

#include <vector>

#include "core/arith/rounding.hpp"
#include "core/arith/truth.hpp"
#include "hlcp/interval.hpp"

namespace hlcp::detail {

Interval sqr(const Interval& a);
Interval sqrt(const Interval& a);
Interval exp(const Interval& a);
Interval log(const Interval& a);
Interval sin(const Interval& a);
Interval cos(const Interval& a);
Interval atan(const Interval& a);
Interval abs(const Interval& a);
Interval ceil(const Interval& a);
Interval min(const Interval& a, const Interval& b);
Interval max(const Interval& a, const Interval& b);
/// Defined for an integer exponent (0^0 is 1), for a positive base, and for 0 to a positive power.
Interval pow(const Interval& base, const Interval& exponent);
/// The root of that degree, which is at least 1, of a base >= 0. It is much faster than `pow`.
Interval root(const Interval& base, long degree);
/// Invalid if the two do not meet.
Interval intersect(const Interval& a, const Interval& b);

inline Truth less(const Interval& a, const Interval& b) {
  return truth(a.upper() < b.lower(), a.lower() >= b.upper());
}
inline Truth less_equal(const Interval& a, const Interval& b) {
  return truth(a.upper() <= b.lower(), a.lower() > b.upper());
}
inline double approximate(const Interval& a) { return a.lower() / 2 + a.upper() / 2; }
inline Interval enclosure(const Interval& a) { return a; }
inline bool defined(const Interval& a) { return a.valid(); }
/// The largest absolute value in `a`; NaN if it is invalid.
inline double magnitude(const Interval& a) { return std::max(-a.lower(), a.upper()); }
inline Interval plus_minus(double radius) { return {-radius, radius}; }

using Intervals = std::vector<Interval>;

/// Entry by entry. `from_ends` does not round.
Intervals points(const std::vector<double>& values);
Intervals plus_minus(const std::vector<double>& radii);
Intervals from_ends(const std::vector<double>& lower, const std::vector<double>& upper);
std::vector<double> magnitudes(const Intervals& a);

Interval dot(const Intervals& a, const Intervals& b);
Interval norm(const Intervals& a);

}  // namespace hlcp::detail
