#include "core/program/optimality.hpp"

namespace hlcp::detail {
namespace {

RationalVector transposed_times(const Matrix& a, const RationalVector& y) {
  RationalVector result(a.columns());
  for (const auto& [i, j, value] : a.entries()) {
    if (y[i] != 0) result[j] += value * y[i];
  }
  return result;
}

/// Whether each value is within its bounds, and at the one that its multiplier presses on.
bool complementary(const std::vector<Bounds>& bounds, const RationalVector& values,
                   const RationalVector& multipliers) {
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    if (!bounds[k].contains(values[k])) return false;
    if (multipliers[k] != 0 && bounds[k].end(sgn(multipliers[k])) != values[k]) return false;
  }
  return true;
}

/// Adds up the bounds that the multipliers weigh, and returns the weight of each value. Nothing if a
/// multiplier is negative, or has no bound.
std::optional<RationalVector> weigh(const std::vector<Bounds>& bounds,
                                    const std::vector<std::array<Rational, 2>>& multipliers, Rational& sum) {
  RationalVector weights(bounds.size());
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    for (const int side : {1, -1}) {
      const Rational& multiplier = multipliers.at(k).at(side > 0 ? 0 : 1);
      if (multiplier == 0) continue;
      if (multiplier < 0 || !bounds[k].end(side)) return std::nullopt;
      weights[k] += side * multiplier;
      sum += side * multiplier * *bounds[k].end(side);
    }
  }
  return weights;
}

bool meets_no_bound(const std::vector<Bounds>& bounds, const RationalVector& direction) {
  return std::ranges::equal(bounds, direction, [](const Bounds& own, const Rational& change) {
    return change == 0 || !own.end(-sgn(change));
  });
}

}  // namespace

Rational objective_at(const Program& program, const RationalVector& x) {
  return program.constant + dot(program.cost, x) + dot(x, program.Q * x) / 2;
}

RationalVector reduced_costs(const Program& program, const PrimalDual<Rational>& point) {
  return program.cost + program.Q * point.x - transposed_times(program.A, point.y);
}

bool is_feasible(const Program& program, const RationalVector& x) {
  return std::ranges::equal(program.columns, x, &Bounds::contains) &&
         std::ranges::equal(program.rows, program.A * x, &Bounds::contains);
}

bool is_optimal(const Program& program, const PrimalDual<Rational>& point) {
  return complementary(program.rows, program.A * point.x, point.y) &&
         complementary(program.columns, point.x, reduced_costs(program, point));
}

bool proves_infeasible(const Program& program, const FarkasProof& proof) {
  Rational least;
  const auto y = weigh(program.rows, proof.rows, least);
  const auto z = weigh(program.columns, proof.columns, least);
  return y && z && least > 0 && transposed_times(program.A, *y) + *z == RationalVector(z->size());
}

bool is_descending_ray(const Program& program, const RationalVector& d) {
  const RationalVector bend = program.Q * d;
  const bool falls = dot(d, bend) < 0 || (bend == RationalVector(d.size()) && dot(program.cost, d) < 0);
  return falls && meets_no_bound(program.columns, d) && meets_no_bound(program.rows, program.A * d);
}

}  // namespace hlcp::detail
