#pragma once

// Sparse families from applications. Each has N = I and exactly n variables.

#include "experiments/families/random.hpp"
#include "hlcp/problem.hpp"

namespace hlcp::detail {

/// A membrane over a paraboloid, by the five-point stencil on a square grid whose last row may be short.
/// x is the height above the obstacle, and y the contact force.
Problem obstacle_problem(std::size_t n);

/// A competitive market on a chain of nodes with elastic demand, limited generators and limited lines.
/// x holds the prices, then the flows and congestion rents of each line, then each generator's output and
/// scarcity rent.
Problem electricity_market(std::size_t n, Random& random);

}  // namespace hlcp::detail
