#pragma once

// Larger monotone problems with a known centre, for problems that have no interior.

#include "core/arith/exact.hpp"
#include "core/method/start.hpp"

namespace hlcp::detail {

struct Embedded {
  Problem problem;
  Start start;
};

/// The self-dual embedding of a linear program, which adds two variables, or else a monotone embedding,
/// which adds one. The pair must be monotone. Empty if no exactly feasible point can be formed.
std::optional<Embedded> embed(const Problem& problem);

/// An iterate in the terms of the user's problem.
struct Answer {
  std::vector<Exact> x{}, y{};
  /// Of a program.
  std::optional<Exact> objective{};
};

/// The answer that a point of the problem stands for: itself, or the columns and reduced costs of a program.
Answer answer_of(const Problem& problem, std::vector<Exact> x, std::vector<Exact> y);

/// Maps an iterate of the embedding of `problem` back.
Answer recover(const Problem& problem, std::vector<Exact> x, std::vector<Exact> y);
/// Whether the artificial variable has fallen further, from the start, than its partner, and leaves the
/// problem's own rows nearly met.
bool artificial_vanished(const Problem& problem, const Start& start, const std::vector<Exact>& x,
                         const std::vector<Exact>& y);

}  // namespace hlcp::detail
