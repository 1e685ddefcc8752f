#pragma once

// What hlcp is measured against. Each takes a dense problem with N = I and x = y = e feasible.

#include <optional>

#include "hlcp/problem.hpp"

namespace hlcp::bench {

/// Seconds a step of the paper's algorithm with one LU factorization a step and no checks, from a sample of
/// steps.
double plain_step_in_double(const Problem& problem, int steps);
double plain_step_in_quad(const Problem& problem, int steps);

/// Seconds for Arb to solve one Newton system at 53 bits. Empty if this was built without Arb.
std::optional<double> arb_solve(const Problem& problem);

struct SiconosTimes {
  double lemke, newton;
};

/// Seconds for Siconos's solvers, which must reach `x`. Empty if this was built without Siconos.
std::optional<SiconosTimes> siconos_solve(const Problem& problem, const std::vector<double>& x);

}  // namespace hlcp::bench
