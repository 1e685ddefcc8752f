#include "core/program/exact_optimum.hpp"

#include "core/linear/sparse_exact_solve.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_rounds = 6;

/// The unknowns are x and then y. Each column and each row has a value and a multiplier, of which at least
/// one is held: the value at a bound, or the multiplier at 0.
class Face {
 public:
  Face(const Program& program, const ActiveSet& active)
      : program_(program), n_(program.columns.size()), at_bound_(active), unpressed_(active.size()) {
    for (std::size_t k = 0; k < active.size(); ++k) unpressed_[k] = active[k] == 0;
  }

  /// Without Q the two halves do not meet, and their fractions are shorter apart.
  bool solve(PrimalDual<Rational>& point) const {
    for (std::size_t k = 0; k < at_bound_.size(); ++k) {
      if (k < n_ && at_bound_[k] != 0) point.x[k] = *bounds(k).end(at_bound_[k]);
      if (k >= n_ && unpressed_[k]) point.y[k - n_] = 0;
    }
    return program_.is_linear() ? solve(point, true, false) && solve(point, false, true)
                                : solve(point, true, true);
  }

  /// Returns whether the point broke anything.
  bool hold_what_breaks(const PrimalDual<Rational>& point) {
    const RationalVector activities = program_.A * point.x;
    const RationalVector z = reduced_costs(program_, point);
    bool broken = false;
    for (std::size_t k = 0; k < at_bound_.size(); ++k) {
      const Rational& value = k < n_ ? point.x[k] : activities[k - n_];
      const Rational& multiplier = k < n_ ? z[k] : point.y[k - n_];
      if (!bounds(k).contains(value)) {
        at_bound_[k] = bounds(k).lower && value < *bounds(k).lower ? 1 : -1;
        broken = true;
      } else if (multiplier != 0 && bounds(k).end(sgn(multiplier)) != value) {
        unpressed_[k] = broken = true;
      }
    }
    return broken;
  }

 private:
  [[nodiscard]] const Bounds& bounds(std::size_t k) const {
    return k < n_ ? program_.columns[k] : program_.rows[k - n_];
  }

  /// Equation k says that column k has the reduced cost 0, or that row k - n is at its bound.
  bool solve(PrimalDual<Rational>& point, bool primal, bool dual) const {
    const auto unknown = [&](std::size_t k) -> Rational& { return k < n_ ? point.x[k] : point.y[k - n_]; };
    const auto is_free = [&](std::size_t k) {
      return k < n_ ? primal && at_bound_[k] == 0 : dual && !unpressed_[k];
    };
    const auto is_equation = [&](std::size_t k) {
      return k < n_ ? dual && unpressed_[k] : primal && at_bound_[k] != 0;
    };
    const std::size_t size = at_bound_.size();
    RationalVector sides(size);
    RationalVector guess(size);
    for (std::size_t k = 0; k < size; ++k) {
      if (is_equation(k)) sides[k] = k < n_ ? Rational(-program_.cost[k]) : *bounds(k).end(at_bound_[k]);
      if (is_free(k)) guess[k] = unknown(k);
    }
    Entries entries;
    const auto add = [&](std::size_t equation, std::size_t k, const Rational& value) {
      if (is_equation(equation) && is_free(k)) entries.add(equation, k, value);
      if (is_equation(equation) && !is_free(k) && unknown(k) != 0) sides[equation] -= value * unknown(k);
    };
    for (const auto& [i, j, value] : program_.Q.entries()) add(i, j, value);
    for (const auto& [i, j, value] : program_.A.entries()) {
      add(n_ + i, j, value);
      if (dual) add(j, n_ + i, -value);
    }
    const auto solution = solution_near(entries.build(size, size), sides, std::move(guess));
    for (std::size_t k = 0; k < size && solution; ++k) {
      if (is_free(k)) unknown(k) = (*solution)[k];
    }
    return solution.has_value();
  }

  const Program& program_;
  std::size_t n_;
  ActiveSet at_bound_;
  std::vector<bool> unpressed_;
};

}  // namespace

std::optional<PrimalDual<Rational>> exact_optimum(const Program& program, const ActiveSet& active,
                                                  const PrimalDual<Rational>& guess) {
  Face face(program, active);
  for (int round = 0; round < max_rounds; ++round) {
    PrimalDual<Rational> point = guess;
    if (!face.solve(point)) break;
    if (!face.hold_what_breaks(point)) return point;
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
