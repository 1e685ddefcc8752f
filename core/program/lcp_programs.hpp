#pragma once

// Programs that answer questions about an LCP.

#include "core/problem/program.hpp"

namespace hlcp::detail {

/// Its feasible points are those of the problem: the columns are x and, unless N = I, then y. The rows are
/// the problem's, as M x - N y = -q.
Program feasible_set(const Problem& problem);

/// For N = I: minimize x'(M x + q) over the feasible set. It is convex if M is monotone.
Program least_gap(const Problem& problem);

/// The problem's Farkas vector, from a proof that its feasible set is empty.
RationalVector farkas_vector(const FarkasProof& proof);

struct Interior {
  /// It is positive and feasible: exactly so if that was asked for, and else to working accuracy.
  std::optional<Point> point{};
  /// Whether it is proved that there is none.
  bool is_empty = false;
};

/// Maximizes the least entry of x and y.
Interior find_interior(const Problem& problem, bool exactly);

}  // namespace hlcp::detail
