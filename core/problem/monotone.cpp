#include "core/problem/monotone.hpp"

#include <stdexcept>

#include "core/arith/rounding.hpp"
#include "core/linear/cholesky.hpp"
#include "core/linear/exact_solve.hpp"
#include "core/linear/semidefinite.hpp"

// The pair is monotone exactly when S = N + M is nonsingular and Q = M N' + N M' is semidefinite.

namespace hlcp::detail {
namespace {

Monotonicity refuted(const Problem& problem, Point witness) {
  if (problem.N * witness.y != problem.M * witness.x || dot(witness.x, witness.y) >= 0) {
    throw std::logic_error("a witness against monotonicity failed its exact check");
  }
  return {.monotone = false, .witness = std::move(witness)};
}

/// For S z = 0 the pair (z, -z) has a negative product.
std::optional<Monotonicity> refuted_by_singularity(const Problem& problem, const Matrix& S) {
  const auto z = null_vector(S);
  if (!z) return std::nullopt;
  return refuted(problem, {*z, RationalVector(z->size()) - *z});
}

/// For u'Q u < 0, the solution of N y = M x with x + y = (N - M)'u has a negative product.
Monotonicity refuted_by_direction(const Problem& problem, const RationalVector& u) {
  if (is_identity(problem.N)) return refuted(problem, {u, problem.M * u});
  if (u.size() > max_dense_order) return {.monotone = false};
  const Matrix S = problem.N + problem.M;
  const RationalVector sum = transpose(problem.N - problem.M) * u;
  if (const auto x = solve_exactly(S, problem.N * sum)) return refuted(problem, {*x, sum - *x});
  return refuted_by_singularity(problem, S).value_or(Monotonicity{.monotone = false});
}

}  // namespace

Monotonicity decide_monotonicity(const Problem& problem) {
  require_sound_arithmetic();
  // A definite Q makes S nonsingular: S'u = 0 gives u'Q u = -2|N'u|².
  if (is_dense(problem.M) && certainly_strictly_monotone(problem.M, problem.N)) return {.monotone = true};
  const Matrix half = problem.M * transpose(problem.N);
  const Matrix Q = half + transpose(half);
  const Semidefiniteness semidefinite = decide_semidefinite(Q);
  if (!semidefinite.holds) return {};
  if (!*semidefinite.holds) return refuted_by_direction(problem, semidefinite.witness);
  if (!is_identity(problem.N)) {
    const Matrix S = problem.N + problem.M;
    if (!certainly_positive_definite(S * transpose(S))) {
      if (S.rows() > max_dense_order) return {};
      if (auto singular = refuted_by_singularity(problem, S)) return std::move(*singular);
    }
  }
  return {.monotone = true, .skew = Q.entries().empty()};
}

}  // namespace hlcp::detail
