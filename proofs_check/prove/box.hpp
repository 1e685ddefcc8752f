#pragma once

#include <optional>

#include "core/arith/exact.hpp"
#include "proofs_check/prove/obligation.hpp"

namespace hlcp::detail {

/// The range of one variable. A missing end is infinite.
struct Side {
  std::array<std::optional<Rational>, 2> ends{};
  std::array<bool, 2> open{true, true};
  /// How often it was split.
  int splits = 0;

  [[nodiscard]] bool bounded() const { return ends[0] && ends[1]; }
  [[nodiscard]] bool is_point() const { return bounded() && *ends[0] == *ends[1]; }
  [[nodiscard]] bool empty() const;
  /// The simplest fraction near the middle. Claims tend to be tight at such numbers, and a proof needs them
  /// as ends.
  [[nodiscard]] Rational inner_point() const;
  /// Encloses the closure.
  [[nodiscard]] Exact closure() const;
};

/// A side for each variable of an obligation.
using Box = std::vector<Side>;

/// A box that holds every point that meets the hypotheses.
Box bounding_box(const Obligation& obligation);
std::array<Box, 2> split(const Box& box, std::size_t variable);
/// Membership of the box, as hypotheses.
Condition as_condition(const Box& box, const std::vector<std::string>& variables);
Valuation inner_point(const Box& box, const std::vector<std::string>& variables);
/// The smallest box around both.
Box hull(Box a, const Box& b);
/// Such as "t in (0, 1/2], u in [1, inf)".
std::string describe(const Box& box, const std::vector<std::string>& variables);

/// The fraction with the least denominator in [low, high].
Rational simplest_between(const Rational& low, const Rational& high);

}  // namespace hlcp::detail
