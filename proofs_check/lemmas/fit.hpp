#pragma once

// Finds the numbers of an inequality about one coordinate, on a grid. Nothing here is a proof.

#include "proofs_check/checker/nonnegative.hpp"
#include "proofs_check/lemmas/situation.hpp"

namespace hlcp::detail {

/// Points of a box, densest near the origin of its variables.
class Grid {
 public:
  explicit Grid(std::vector<Extent> box);

  [[nodiscard]] const std::vector<Extent>& box() const { return box_; }
  void add(const std::vector<double>& point);
  /// The values of a formula in the box's variables; NaN if it has others.
  [[nodiscard]] std::vector<double> operator()(const Expr& formula) const;

 private:
  std::vector<Extent> box_;
  std::vector<std::vector<double>> columns_;
};

/// Asks for multipliers with target <= Σ multiplier × term at each point, and Σ multiplier × total <= allowed
/// in each scenario.
struct FitRequest {
  struct Column {
    std::vector<double> term, total;
    bool any_sign = false;
  };

  std::vector<double> target{};
  /// From the origin, squared, and about 1 at the edge. The room in the first inequality grows with it.
  std::vector<double> distance{};
  std::vector<double> allowed{};
  std::vector<Column> columns{};
};

struct Fit {
  /// As a share of the largest `allowed`. If it is not positive, there are no multipliers.
  double room = -infinity;
  /// Short decimals.
  std::vector<Rational> multipliers{};
};

/// With the most room, by a linear program.
Fit fit_multipliers(const FitRequest& request);

/// -(below[0] x + below[1] y) <= w <= above[0] x + above[1] y, and so w² <= squares[0] x² + squares[1] y².
struct Envelope {
  std::array<Rational, 2> below, above, squares;
};

/// For values x, y >= 0, with squares[0] + weight × squares[1] under `allowed`. Nothing if there is none with
/// room.
std::optional<Envelope> fit_envelope(const std::vector<double>& w, const std::vector<double>& x,
                                     const std::vector<double>& y, double weight, double allowed);

}  // namespace hlcp::detail
