#include "core/solve/certify.hpp"

#include "core/linear/cholesky.hpp"
#include "core/linear/exact_solve.hpp"
#include "core/linear/sparse_exact_solve.hpp"
#include "core/linear/verified_solver.hpp"

namespace hlcp::detail {
namespace {

/// Up to this order a verified inverse of a sparse basis costs less than an exact solve may.
constexpr std::size_t max_cheap_inverse = 1200;

bool nonnegative(const RationalVector& a) {
  return std::ranges::all_of(a, [](const Rational& entry) { return entry >= 0; });
}

/// The attempt with the nonbasic variable of each pair set to 0.
RoundedPoint complementary(const Attempt& attempt) {
  RoundedPoint point = attempt.point;
  for (std::size_t i = 0; i < point.x.size(); ++i) (attempt.x_is_basic[i] ? point.y[i] : point.x[i]) = 0;
  return point;
}

Doubles residual_bounds(const Problem& problem, const RoundedPoint& point) {
  std::vector<DoubleDouble> x;
  std::vector<DoubleDouble> y;
  for (const double entry : point.x) x.push_back({entry});
  for (const double entry : point.y) y.push_back({entry});
  Intervals sigma;
  VerifiedResidual(problem).enclose(x, y, sigma);
  return magnitudes(sigma);
}

Certification box(const Intervals& x, const Intervals& y, const char* method) {
  Certification result{.text = method};
  for (const Interval& entry : x) result.x.emplace_back(WideInterval(entry));
  for (const Interval& entry : y) result.y.emplace_back(WideInterval(entry));
  return result;
}

/// With the nonbasic variables at 0, the basic ones solve a square system. If its verified solution is
/// nonnegative, it solves the problem.
Certification by_basis(const Problem& problem, const Attempt& attempt) {
  const std::size_t n = problem.q.size();
  const RoundedPoint point = complementary(attempt);
  Intervals x(n);
  Intervals y(n);
  for (std::size_t i = 0; i < n; ++i) (attempt.x_is_basic[i] ? x[i] : y[i]) = 1.0;
  VerifiedSolver solver(problem.M, problem.N);
  if (!solver.prepare(x, y)) return {};
  const Doubles radius = solver.bound(residual_bounds(problem, point));
  for (std::size_t i = 0; i < n; ++i) {
    Interval& basic = attempt.x_is_basic[i] ? x[i] : y[i];
    basic = Interval(point.x[i]) + point.y[i] + plus_minus(radius[i]);
    if (!(basic.lower() >= 0)) return {};
  }
  return box(x, y, "a verified solve on the basis");
}

/// For N = I and M + M' >= 2λI > 0 there is exactly one solution. A complementary point with residual σ
/// solves the problem with q - σ, so its x is within |σ|/λ of that solution.
Certification by_strong_monotonicity(const Problem& problem, const Attempt& attempt) {
  const std::size_t n = problem.q.size();
  const Matrix symmetric = problem.M + transpose(problem.M);
  for (const double share : {1e-2, 1e-5, 1e-8, 1e-11}) {
    const double lambda = share * largest_magnitude(symmetric.rounded());
    Entries shift;
    for (std::size_t i = 0; i < n; ++i) shift.add(i, i, 2 * Rational(lambda));
    if (!(lambda > 0) || !certainly_positive_definite(symmetric - shift.build(n, n))) continue;
    const RoundedPoint point = complementary(attempt);
    const Doubles sigma = residual_bounds(problem, point);
    const double radius = (norm(Intervals(sigma.begin(), sigma.end())) / lambda).upper();
    if (!std::isfinite(radius)) return {};
    Intervals x;
    for (const double entry : point.x) x.push_back(max(entry + plus_minus(radius), Interval(0.0)));
    Intervals y = convert<Interval>(problem.q);
    for (const auto& [i, j, value] : problem.M.entries()) y[i] = y[i] + Interval(value) * x[j];
    for (Interval& entry : y) entry = max(entry, Interval(0.0));
    return box(x, y, "strong monotonicity");
  }
  return {};
}

/// Solves for the chosen basic variables, with the others at 0. One that comes out negative is dropped.
std::optional<Point> solved_on(const Problem& problem, const Attempt& attempt, Indices chosen) {
  constexpr int max_rounds = 4;
  const std::size_t n = problem.q.size();
  for (int round = 0; round < max_rounds; ++round) {
    Point signs{RationalVector(n), RationalVector(n)};
    RationalVector guess(n);
    for (const std::size_t i : chosen) {
      const bool is_x = attempt.x_is_basic[i];
      guess[i] = (is_x ? attempt.point.x : attempt.point.y)[i];
      (is_x ? signs.x[i] : signs.y[i]) = is_x ? -1 : 1;
    }
    const auto z = solution_near(newton_matrix(problem, signs), problem.q, guess);
    if (!z) break;
    if (std::erase_if(chosen, [&](std::size_t i) { return (*z)[i] < 0; }) > 0) continue;
    Point point{RationalVector(n), RationalVector(n)};
    for (const std::size_t i : chosen) (attempt.x_is_basic[i] ? point.x : point.y)[i] = (*z)[i];
    return is_solution(problem, point) ? std::optional(point) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

bool is_solution(const Problem& problem, const Point& point) {
  return nonnegative(point.x) && nonnegative(point.y) && dot(point.x, point.y) == 0 &&
         residual(problem, point) == RationalVector(problem.q.size());
}

bool is_farkas_certificate(const Problem& problem, const RationalVector& u) {
  return dot(problem.q, u) < 0 && nonnegative(transpose(problem.N) * u) &&
         nonnegative(RationalVector(u.size()) - transpose(problem.M) * u);
}

std::optional<Point> exact_solution(const Problem& problem, const Attempt& attempt) {
  const std::size_t n = problem.q.size();
  if (attempt.point.x.empty()) return std::nullopt;
  const auto size = [&](std::size_t i) {
    return (attempt.x_is_basic[i] ? attempt.point.x : attempt.point.y)[i];
  };
  Indices order(n);
  std::iota(order.begin(), order.end(), 0);
  const double largest = size(std::ranges::max(order, {}, size));
  // Where both of a pair tend to 0, the solution may need both to be exactly 0.
  std::size_t tried = n + 1;
  for (const double floor : {-1.0, 1e-12, 1e-8, 1e-5}) {
    std::erase_if(order, [&](std::size_t i) { return size(i) <= floor * largest && floor > 0; });
    if (std::exchange(tried, order.size()) == order.size()) continue;
    if (auto point = solved_on(problem, attempt, order)) return point;
  }
  return std::nullopt;
}

Certification certified_exactly(const Point& point) {
  return {convert<Exact>(point.x), convert<Exact>(point.y), "exact rational arithmetic"};
}

Certification certify_solution(const Problem& problem, const Attempt& attempt) {
  require_sound_arithmetic();
  const std::size_t n = problem.q.size();
  const bool fits_dense = n <= (is_dense(problem.M) ? max_dense_order : max_cheap_inverse);
  if (Certification result = fits_dense ? by_basis(problem, attempt) : Certification(); result.proved())
    return result;
  // The fractions of a large problem can be very long, so there a bound comes first.
  const auto by_bound = [&] {
    return is_identity(problem.N) ? by_strong_monotonicity(problem, attempt) : Certification();
  };
  if (Certification result = n > max_cheap_inverse ? by_bound() : Certification(); result.proved())
    return result;
  if (const auto point = exact_solution(problem, attempt)) return certified_exactly(*point);
  if (Certification result = n <= max_cheap_inverse ? by_bound() : Certification(); result.proved())
    return result;
  if (Certification result =
          !fits_dense && n <= max_dense_order ? by_basis(problem, attempt) : Certification();
      result.proved())
    return result;
  return {.text = "no exact solution was found with the zeros that the computed one suggests"};
}

}  // namespace hlcp::detail
