#pragma once

// Where rounding noise may have given the curvature of the objective its sign, the conditions of optimality
// hold at saddles too. This decides what may be said of such a program.

#include "core/program/convexity.hpp"
#include "core/program/solve_program.hpp"

namespace hlcp::detail {

/// Why a point that meets the conditions of optimality is not, or would not be, taken for an optimum.
enum class Objection {
  /// The objective falls along a feasible ray whose curvature is noise.
  flat_ray,
  /// A feasible point has a better objective.
  beaten,
  /// Noise decides the objective of the point, and Q is not shown to be semidefinite around it.
  saddle
};

struct ExaminedSolution {
  ProgramSolution solution{};
  /// With one the status is not `solved`, unless a certificate was wanted and the optimum is exact.
  std::optional<Objection> objection{};
};

/// The objective must be convex within noise, or concave so in a maximization.
ExaminedSolution solve_nearly_convex(const Program& program, const Convexity& convexity, double eps,
                                     bool wants_certificate);

}  // namespace hlcp::detail
