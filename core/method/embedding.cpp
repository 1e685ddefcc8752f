#include "core/method/embedding.hpp"

#include "core/method/centring.hpp"
#include "core/problem/program_lcp.hpp"
#include "core/solve/solve.hpp"

namespace hlcp::detail {
namespace {

bool is_linear_program(const Problem& problem) {
  return problem.program && problem.program->Q.entries().empty();
}

/// The skew matrix [M r; -r' 0].
Matrix bordered(const Matrix& M, const RationalVector& r) {
  Entries entries;
  entries.add(0, 0, M);
  entries.add(0, r.size(), as_column(r));
  entries.add(r.size(), 0, transpose(as_column(r)), -1);
  return entries.build(r.size() + 1, r.size() + 1);
}

/// x is followed by its homogenizing variable and the artificial one, and x = y = e is feasible.
Embedded self_dual(const Problem& problem) {
  const Matrix homogeneous = bordered(problem.M, problem.q);
  RationalVector e(homogeneous.rows(), 1);
  const Matrix M = bordered(homogeneous, e - homogeneous * e);
  e.emplace_back(1);
  return {{M, Matrix::identity(e.size()), e - M * e}, {{e, e}, 1, StartKind::embedded}};
}

Rational power_of_ten_above(double value) {
  return power(10, static_cast<long>(std::ceil(std::log10(std::clamp(value, 1e-60, 1e60)))));
}

/// Sizes for x and y that exceed those of a solution enough to make the artificial variable vanish.
std::pair<Rational, Rational> start_sizes(const Problem& problem) {
  auto [x_size, y_size] = natural_scales(problem);
  const Solution estimate = solve_lcp(problem);
  const bool known = estimate.status == SolveStatus::solved;
  x_size = 10 * std::max({1.0, x_size, known ? largest_magnitude(estimate.attempt.point.x) : 1e3 * x_size});
  y_size = 10 * std::max({1.0, y_size, known ? largest_magnitude(estimate.attempt.point.y) : 1e3 * y_size});
  if (!is_identity(problem.N)) {
    const Rational size =
        power_of_ten_above(std::sqrt(static_cast<double>(problem.q.size())) * std::max(x_size, y_size));
    return {size, size};
  }
  const Rational x = power_of_ten_above(x_size);
  const Doubles feasible_y = convert<double>(problem.M * RationalVector(problem.q.size(), x) + problem.q);
  return {x, power_of_ten_above(std::max(y_size, 2 * largest_magnitude(feasible_y)))};
}

/// Let (a, b) lead from a feasible point to the start, and r = N b - M a. The embedding is
///
///     N y - M x - r ξ = q,     η + b'x + a'y - (a'b) ξ = constant.
///
/// For its homogeneous solutions x'y + ξη = (x - ξa)'(y - ξb), which the monotone pair keeps nonnegative.
std::optional<Embedded> with_artificial(const Problem& problem) {
  const std::size_t n = problem.q.size();
  const auto [x_size, y_size] = start_sizes(problem);
  Point start{RationalVector(n, x_size), RationalVector(n, y_size)};
  const auto feasible = make_feasible(problem, start);
  if (!feasible) return std::nullopt;
  const RationalVector a = start.x - feasible->x;
  const RationalVector b = start.y - feasible->y;
  Entries M;
  M.add(0, 0, problem.M);
  M.add(0, n, as_column(problem.N * b - problem.M * a));
  M.add(n, 0, transpose(as_column(b)), -1);
  M.add(n, n, dot(a, b));
  Entries N;
  N.add(0, 0, problem.N);
  N.add(n, 0, transpose(as_column(a)));
  N.add(n, n, 1);
  const Rational mu = x_size * y_size;
  start.x.emplace_back(1);
  start.y.push_back(mu);
  Problem larger{M.build(n + 1, n + 1), N.build(n + 1, n + 1)};
  larger.q = larger.N * start.y - larger.M * start.x;
  return Embedded{larger, {start, mu, StartKind::embedded}};
}

}  // namespace

std::optional<Embedded> embed(const Problem& problem) {
  return is_linear_program(problem) ? self_dual(problem) : with_artificial(problem);
}

Answer answer_of(const Problem& problem, std::vector<Exact> x, std::vector<Exact> y) {
  if (!problem.program) return {std::move(x), std::move(y)};
  const ProgramMap& map = *problem.program;
  Answer answer{map.columns(x), map.reduced_costs(x), map.linear_part(x).front()};
  for (const auto& [i, j, value] : map.Q.entries())
    answer.objective = *answer.objective + Exact(Rational(value / 2)) * answer.x[i] * answer.x[j];
  return answer;
}

Answer recover(const Problem& problem, std::vector<Exact> x, std::vector<Exact> y) {
  const std::size_t n = problem.q.size();
  const Exact scale = is_linear_program(problem) ? x[n] : Exact(1.0);
  x.resize(n);
  y.resize(n);
  for (Exact& entry : x) entry = entry / scale;
  return answer_of(problem, std::move(x), std::move(y));
}

bool artificial_vanished(const Problem& problem, const Start& start, const std::vector<Exact>& x,
                         const std::vector<Exact>& y) {
  const std::size_t n = problem.q.size();
  // In the self-dual embedding it is the partner of the homogenizing variable that must vanish.
  if (is_linear_program(problem)) return approximate(y[n]) < approximate(x[n]);
  const RoundedPair pair(problem);
  RoundedPoint point{approximations(x), approximations(y)};
  point.x.pop_back();
  point.y.pop_back();
  return approximate(x[n]) < approximate(y[n]) / nearest_double(start.mu) &&
         Scaling(pair, convert<double>(problem.q)).infeasibility(point) < 1e-4;
}

}  // namespace hlcp::detail
