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

/// A centre for a run in double intervals: an exact anchor plus an offset in double-double.
///
/// sigma is known to about 30 digits of the offset's terms, and must be small beside the least of x and y.
/// Late in a run the steps are as small as those, so moving the anchor to the centre now and then keeps it so
/// at any depth. That costs one exact residual, and changes neither the centre nor its error.
class DoubleDoubleCentre {
 public:
  /// The problem must outlive this.
  DoubleDoubleCentre(const Problem& problem, const Point& start);

  /// Takes q less `residual` in place of the problem's q.
  void keep_residual(std::vector<WideInterval> residual);
  /// Moves by about the Newton step with Δx/x + Δy/y = r.
  bool advance(const Intervals& r, const ErrorBound& bound);
  [[nodiscard]] const CentreValues<Interval>& values() const { return values_; }
  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  /// x or y.
  class Half {
   public:
    explicit Half(const RationalVector& start);

    /// Adds about the product of the two.
    void move(const Doubles& scale, const Doubles& change);
    /// Moves the anchor to the present value, and returns it.
    const RationalVector& anchor();
    [[nodiscard]] Intervals enclose() const;
    [[nodiscard]] const std::vector<DoubleDouble>& offset() const { return offset_; }
    /// Whether an entry is so far below its anchor that the offset will soon hold too few of its digits.
    [[nodiscard]] bool has_sunk(const Doubles& values) const;

   private:
    std::vector<DoubleDouble> offset_;
    /// The anchor, and the same as a double and the rest. All are empty while it is 0.
    RationalVector anchor_;
    Intervals high_, rest_;
  };

  void move(const Doubles& x, const Doubles& y);
  [[nodiscard]] bool needs_anchor(const ErrorBound& bound, const Doubles& x, const Doubles& y);
  void anchor();
  /// Gives `residual_` the q for the offset.
  void aim();
  void enclose();

  const Problem& problem_;
  NewtonSystem system_;
  VerifiedResidual residual_;
  Half x_, y_;
  /// The anchor's q - N y + M x.
  RationalVector anchor_residual_;
  /// What is to be kept of the residual, and what the q of `residual_` then lacks. Both may be empty.
  std::vector<WideInterval> kept_;
  Intervals remainder_;
  /// The effect of the width of sigma one step after the last anchor, which another would not lessen.
  std::optional<double> least_noise_ = 0;
  CentreValues<Interval> values_;
  Change<double> change_;
};

/// A centre at the working precision, for a run in wide intervals.
class WideCentre {
 public:
  WideCentre(const Problem& problem, const Point& start);

  void keep_residual(const std::vector<WideInterval>& residual);
  bool advance(const std::vector<WideInterval>& r, const ErrorBound& bound);
  [[nodiscard]] const CentreValues<WideInterval>& values() const { return values_; }
  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  /// Shrinks x and y to points, and encloses their residual.
  void settle();

  ExtendedSystem<WideInterval> system_;
  std::vector<WideInterval> q_, target_, sigma_;
  CentreValues<WideInterval> values_;
};

}  // namespace hlcp::detail
