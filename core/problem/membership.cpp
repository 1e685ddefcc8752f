#include "core/problem/membership.hpp"

#include "core/problem/weights.hpp"

namespace hlcp::detail {
namespace {

/// Σ d x y >= 0 on N y = M x says that the pair (M, N/d) is monotone, and for N = I that d M is.
bool is_certificate(const Problem& problem, const RationalVector& d, const Rational& largest) {
  if (!std::ranges::all_of(d, [&](const Rational& entry) { return entry >= 1 && entry <= largest; }))
    return false;
  const bool standard = is_identity(problem.N);
  Entries entries;
  for (std::size_t i = 0; i < d.size(); ++i) entries.add(i, i, standard ? d[i] : Rational(1 / d[i]));
  const Matrix scale = entries.build(problem.q.size(), problem.q.size());
  const Problem weighted =
      standard ? Problem{scale * problem.M, problem.N} : Problem{problem.M, problem.N * scale};
  return decide_monotonicity(weighted).monotone == true;
}

}  // namespace

Membership decide_membership(const Problem& problem, const Monotonicity& monotonicity,
                             ProblemClass problem_class, const Rational& kappa) {
  if (monotonicity.monotone == true) return {problem_class != ProblemClass::skew || monotonicity.skew};
  if (kappa == 0) return {monotonicity.monotone, {}, monotonicity.witness};
  if (monotonicity.witness && forbids(problem_class, kappa, *monotonicity.witness))
    return {false, {}, monotonicity.witness};
  // g(s) >= d s for every d from 1 to 1 + 4 kappa.
  const Rational largest = 1 + 4 * kappa;
  for (const auto propose : {cancelling_weights, definite_weights}) {
    for (RationalVector& d : propose(problem, largest)) {
      if (is_certificate(problem, d, largest)) return {true, std::move(d)};
    }
  }
  return {};
}

std::optional<Rational> handicap_of(const Point& vectors) {
  Rational total;
  Rational positive;
  for (std::size_t i = 0; i < vectors.x.size(); ++i) {
    const Rational product = vectors.x[i] * vectors.y[i];
    total += product;
    if (product > 0) positive += product;
  }
  if (total >= 0) return 0;
  return positive == 0 ? std::nullopt : std::optional<Rational>(-total / (4 * positive));
}

bool forbids(ProblemClass problem_class, const Rational& kappa, const Point& vectors) {
  if (problem_class == ProblemClass::skew) return dot(vectors.x, vectors.y) != 0;
  const auto handicap = handicap_of(vectors);
  return !handicap || *handicap > kappa;
}

}  // namespace hlcp::detail
