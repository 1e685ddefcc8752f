#pragma once

#include <array>
#include <optional>

#include "core/arith/exact.hpp"
#include "proofs_check/checker/nonnegative.hpp"
#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// The range of one variable. A missing end is infinite.
struct Side {
  std::array<std::optional<Rational>, 2> ends{};
  std::array<bool, 2> open{true, true};

  [[nodiscard]] bool bounded() const { return ends[0] && ends[1]; }
  [[nodiscard]] bool is_point() const { return bounded() && *ends[0] == *ends[1]; }
  [[nodiscard]] bool empty() const;
  /// Whether the closure holds that value.
  [[nodiscard]] bool reaches(const Rational& value) const;
  /// Encloses the closure.
  [[nodiscard]] Exact closure() const;
  /// Takes in a lower bound (0) or an upper one (1).
  void narrow(std::size_t end, const Rational& bound, bool strict);
};

/// A side for each variable of an obligation.
using Box = std::vector<Side>;

/// A box that holds every point that meets the hypotheses.
Box bounding_box(const Obligation& obligation);
/// The sides of the variables that a term has, for `find_doubt`. Nothing if one is unbounded or empty, or if
/// the term is too large.
std::optional<std::vector<Extent>> extents_of(const Expr& term, const Box& box,
                                              const std::vector<std::string>& variables);
/// Membership of the box, as hypotheses.
Condition as_condition(const Box& box, const std::vector<std::string>& variables);

}  // namespace hlcp::detail
