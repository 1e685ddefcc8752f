#pragma once

#include "core/problem/monotone.hpp"
#include "hlcp/method.hpp"

namespace hlcp::detail {

/// What is proved about whether a pair belongs to a class. It is P*(kappa) if N y = M x implies that the sum
/// of g(x y) is not negative, where g(s) = s + 4 kappa max(s, 0).
struct Membership {
  /// Empty if it was not settled.
  std::optional<bool> member{};
  /// For a member that is not monotone: d from 1 to 1 + 4 kappa, such that N y = M x implies Σ d x y >= 0.
  RationalVector weights{};
  /// For a pair that is no member, if one is known: exact vectors with N y = M x that the class forbids.
  std::optional<Point> witness{};
};

Membership decide_membership(const Problem& problem, const Monotonicity& monotonicity,
                             ProblemClass problem_class, const Rational& kappa);

/// The least kappa that allows these vectors. Empty if none does.
std::optional<Rational> handicap_of(const Point& vectors);

/// Whether a class forbids these vectors.
bool forbids(ProblemClass problem_class, const Rational& kappa, const Point& vectors);

}  // namespace hlcp::detail
