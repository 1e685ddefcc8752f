#pragma once

// Exact checks of what is claimed about a program that minimizes. Nothing else certifies.

#include "core/arith/working.hpp"
#include "core/problem/program.hpp"

namespace hlcp::detail {

/// The columns, and a multiplier for each row: positive at a lower bound, negative at an upper one.
template <Number T>
struct PrimalDual {
  std::vector<T> x, y;
};

Rational objective_at(const Program& program, const RationalVector& x);
/// cost + Q x - A'y.
RationalVector reduced_costs(const Program& program, const PrimalDual<Rational>& point);

bool is_feasible(const Program& program, const RationalVector& x);
/// Whether the point meets the conditions of Karush, Kuhn and Tucker. For a semidefinite Q it is then
/// optimal.
bool is_optimal(const Program& program, const PrimalDual<Rational>& point);
bool proves_infeasible(const Program& program, const FarkasProof& proof);
/// Whether any feasible point stays feasible along d, while the objective falls without end: it curves
/// down, or it is linear and descends.
bool is_descending_ray(const Program& program, const RationalVector& d);

}  // namespace hlcp::detail
