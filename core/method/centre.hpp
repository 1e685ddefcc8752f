#pragma once

// The centre of an interval run: a point of high precision that follows the exact iterate. How it is
// found needs no proof. What is trusted is that x, y and sigma = q - N y + M x enclose its values.

#include "core/linear/extended_system.hpp"
#include "core/method/error_bound.hpp"

namespace hlcp::detail {

template <Enclosure I>
struct CentreValues {
  std::vector<I> x, y;
  Intervals sigma;
};

/// A centre in double-double, for a run in double intervals.
class DoubleDoubleCentre {
 public:
  DoubleDoubleCentre(const Problem& problem, const Point& start);

  /// Takes `q` in place of the problem's.
  void aim_at(std::vector<WideInterval> q);
  /// Moves by about the Newton step with Δx/x + Δy/y = r.
  bool advance(const Intervals& r, const ErrorBound& bound);
  [[nodiscard]] const CentreValues<Interval>& values() const { return values_; }
  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  void move(const Doubles& x, const Doubles& y);
  void enclose_residual();

  NewtonSystem system_;
  VerifiedResidual residual_;
  std::vector<DoubleDouble> x_, y_;
  /// What the q of `residual_` lacks of the one that is aimed at, or empty.
  Intervals remainder_;
  CentreValues<Interval> values_;
  Change<double> change_;
};

/// A centre at the working precision, for a run in wide intervals.
class WideCentre {
 public:
  WideCentre(const Problem& problem, const Point& start);

  void aim_at(std::vector<WideInterval> q);
  bool advance(const std::vector<WideInterval>& r, const ErrorBound& bound);
  [[nodiscard]] const CentreValues<WideInterval>& values() const { return values_; }
  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  /// Shrinks x and y to points, and encloses their residual.
  void settle();

  ExtendedSystem<WideInterval> system_;
  std::vector<WideInterval> q_, sigma_;
  CentreValues<WideInterval> values_;
};

}  // namespace hlcp::detail
