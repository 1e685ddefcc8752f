#pragma once

#include "core/problem/program.hpp"
#include "core/problem/solve_status.hpp"
#include "experiments/families/random.hpp"

namespace hlcp::test {

/// A program whose answer is known by construction.
struct KnownProgram {
  detail::Program program;
  detail::SolveStatus status = detail::SolveStatus::solved;
  Rational objective{};
};

struct ProgramRecipe {
  std::size_t columns, rows;
  bool quadratic = false;
  detail::SolveStatus status = detail::SolveStatus::solved;
  /// Each row and column is rescaled, and the objective too, by up to this many powers of ten either way.
  long rescaling = 0;
  /// So is each entry of the solution, each multiplier and each distance to a bound, which no rescaling
  /// undoes.
  long spread = 0;
};

/// It is often degenerate, and has all kinds of rows and bounds.
KnownProgram known_program(detail::Random& random, const ProgramRecipe& recipe);

}  // namespace hlcp::test
