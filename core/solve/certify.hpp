#pragma once

#include "core/arith/exact.hpp"
#include "core/solve/predictor_corrector.hpp"

namespace hlcp::detail {

/// A box that is proved to hold an exact solution, or the reason why there is none.
struct Certification {
  std::vector<Exact> x{}, y{};
  /// How it was proved, or why not.
  std::string text{};

  [[nodiscard]] bool proved() const { return !x.empty(); }
};

Certification certify_solution(const Problem& problem, const Attempt& attempt);
/// The box of one point, which must have passed `is_solution`.
Certification certified_exactly(const Point& point);

/// A solution in rationals near the attempt, which has passed an exact check.
std::optional<Point> exact_solution(const Problem& problem, const Attempt& attempt);

bool is_solution(const Problem& problem, const Point& point);
/// Whether N'u >= 0, M'u <= 0 and q'u < 0, so that no x, y >= 0 has N y - M x = q.
bool is_farkas_certificate(const Problem& problem, const RationalVector& u);

}  // namespace hlcp::detail
