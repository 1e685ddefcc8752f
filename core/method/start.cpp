#include "core/method/start.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/arith/scalar.hpp"
#include "core/linear/exact_solve.hpp"
#include "core/linear/sparse_exact_solve.hpp"
#include "core/method/centring.hpp"
#include "core/program/lcp_programs.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr double correctable_residual = 1e-9;

bool positive(const Point& point) {
  const auto is_positive = [](const Rational& entry) { return entry > 0; };
  return std::ranges::all_of(point.x, is_positive) && std::ranges::all_of(point.y, is_positive);
}

bool is_zero(const RationalVector& a) {
  return std::ranges::all_of(a, [](const Rational& entry) { return entry == 0; });
}

Start make_start(const Problem& problem, Point point, StartKind kind) {
  const Rational mu = problem.mu0.value_or(dot(point.x, point.y) / point.x.size());
  return {std::move(point), mu, kind};
}

/// Returns the largest residual of a row, relative to that row's terms. Throws if it is too large.
double check_residual(const Problem& problem, const Point& point, const RationalVector& sigma) {
  RationalVector terms;
  for (const Rational& entry : problem.q) terms.emplace_back(abs(entry));
  for (const auto& [i, j, value] : problem.M.entries()) terms[i] += abs(value) * point.x[j];
  for (const auto& [i, j, value] : problem.N.entries()) terms[i] += abs(value) * point.y[j];
  double worst = 0;
  for (std::size_t i = 0; i < sigma.size(); ++i) {
    if (sigma[i] == 0) continue;
    worst = std::max(worst, nearest_double(abs(sigma[i]) / terms[i]));
    if (worst >= correctable_residual) {
      throw InputError(
          fmt::format("the start is infeasible: row {} of N y0 - M x0 - q is {:.6g}, a relative residual of "
                      "{:.2g} (the limit is {})",
                      i + 1, -nearest_double(sigma[i]), worst, correctable_residual));
    }
  }
  return worst;
}

Start given_start(const Problem& problem) {
  Point point{problem.x0, problem.y0};
  if (point.y.empty()) {
    point.y = problem.M * point.x + problem.q;
    if (!positive(point)) throw InputError("the start must be positive, but y0 = M x0 + q is not");
  }
  const RationalVector sigma = residual(problem, point);
  if (is_zero(sigma)) return make_start(problem, point, StartKind::given);
  const double size = check_residual(problem, point, sigma);
  const auto corrected = make_feasible(problem, point);
  if (!corrected || !positive(*corrected)) {
    throw InputError(
        "the start is slightly infeasible, and no positive, exactly feasible point was found beside it");
  }
  Start start = make_start(problem, *corrected, StartKind::given);
  double move = 0;
  for (std::size_t i = 0; i < sigma.size(); ++i) {
    move = std::max({move, nearest_double(abs(corrected->x[i] / point.x[i] - 1)),
                     nearest_double(abs(corrected->y[i] / point.y[i] - 1))});
  }
  start.note = fmt::format(
      "the given start had a relative residual of {:.2g}, and was corrected to be exactly feasible; that "
      "changed an entry by up to {:.2g} times its size",
      size, move);
  return start;
}

/// |t - e|/2, which is delta to first order for every direction.
double distance_from_centre(const Start& start) {
  Doubles offset = convert<double>(start.products());
  for (double& entry : offset) entry -= 1;
  return norm(offset) / 2;
}

std::optional<Start> centred_start(const Problem& problem, double tau,
                                   const std::optional<RoundedPoint>& from = {}) {
  const double radius = std::min(tau, 0.5) / 10;
  const auto centre = approximate_centre(problem, radius, from);
  if (!centre) return std::nullopt;
  for (const int digits : {6, 11, 17}) {
    Point point;
    for (const double entry : centre->x) point.x.push_back(round_to_digits(entry, digits));
    for (const double entry : centre->y) point.y.push_back(round_to_digits(entry, digits));
    const auto feasible = make_feasible(problem, point);
    if (!feasible || !positive(*feasible)) continue;
    const Start start = make_start(problem, *feasible, StartKind::centred);
    if (distance_from_centre(start) < 2 * radius) return start;
  }
  return std::nullopt;
}

}  // namespace

RationalVector Start::products() const {
  RationalVector t;
  for (std::size_t i = 0; i < point.x.size(); ++i) t.emplace_back(point.x[i] * point.y[i] / mu);
  return t;
}

bool Start::on_centre() const {
  return std::ranges::all_of(products(), [](const Rational& t) { return t == 1; });
}

std::optional<Point> make_feasible(const Problem& problem, Point point) {
  const RationalVector sigma = residual(problem, point);
  if (is_zero(sigma)) return point;
  if (is_identity(problem.N)) return Point{point.x, point.y + sigma};
  const Matrix sum = problem.N + problem.M;
  if (sigma.size() > largest_dense_by_choice && !is_dense(sum)) {
    if (const auto z = solution_near(sum, sigma, RationalVector(sigma.size())))
      return Point{point.x - *z, point.y + *z};
  }
  if (sigma.size() > max_dense_order) return std::nullopt;
  if (const auto z = solve_exactly(sum, sigma)) return Point{point.x - *z, point.y + *z};
  // N + M is singular only for a pair that is not monotone.
  if (const auto z = solve_exactly(problem.N - problem.M, sigma)) return Point{point.x + *z, point.y + *z};
  if (const auto z = solve_exactly(problem.N, sigma)) return Point{point.x, point.y + *z};
  return std::nullopt;
}

std::optional<Start> find_start(const Problem& problem, double tau) {
  if (!problem.x0.empty()) return given_start(problem);
  const RationalVector e(problem.q.size(), 1);
  if (problem.mu0.value_or(1) == 1 && is_zero(residual(problem, {e, e})))
    return Start{{e, e}, 1, StartKind::ones};
  return centred_start(problem, tau);
}

InteriorStart start_from_interior(const Problem& problem, double tau, bool anywhere) {
  Interior interior = find_interior(problem, false);
  if (const auto& point = interior.point) {
    if (auto start =
            centred_start(problem, tau, RoundedPoint{convert<double>(point->x), convert<double>(point->y)}))
      return {std::move(start)};
  }
  if (!anywhere || interior.is_empty) return {std::nullopt, interior.is_empty};
  auto feasible = interior.point ? make_feasible(problem, *interior.point) : std::nullopt;
  if (!feasible || !positive(*feasible)) {
    interior = find_interior(problem, true);
    feasible = interior.point;
  }
  if (!feasible) return {std::nullopt, interior.is_empty};
  Start start = make_start(problem, *feasible, StartKind::interior);
  start.note = "the start is strictly feasible, but no point near the central path was found";
  return {start};
}

}  // namespace hlcp::detail
