// Programs whose Q is semidefinite only up to rounding.

#include <numeric>

#include "core/arith/rational.hpp"
#include "core/problem/program_lcp.hpp"
#include "experiments/families/random.hpp"
#include "hlcp/solve.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

using DoubleRows = std::vector<std::vector<double>>;

std::vector<double> random_doubles(Random& random, std::size_t n) {
  std::vector<double> values(n);
  for (double& value : values) value = static_cast<double>(random.integer(-1'000'000, 1'000'000)) / 999'983;
  return values;
}

/// Free columns, no costs, and Q = R'R as double arithmetic gives it.
detail::Program program_of_root(const DoubleRows& R) {
  const std::size_t n = R.front().size();
  Entries Q;
  for (std::size_t k = 0; k < n * n; ++k) {
    double sum = 0;
    for (const std::vector<double>& row : R) sum += row[k / n] * row[k % n];
    Q.add(k / n, k % n, sum);
  }
  return {Matrix(0, n, {}), RationalVector(n), 0, false, {}, std::vector<Bounds>(n), Q.build(n, n)};
}

/// Before rounding, R d = 0 and c'd < 0 for a direction d that meets no bound.
detail::Program program_with_descent(Random& random, std::size_t n, bool constrained) {
  std::vector<double> d(n);
  for (std::size_t j = 0; j < n; ++j)
    d[j] = static_cast<double>(j < 2 ? random.integer(1, 7) : random.integer(-3, 3));
  const auto along = [&](const std::vector<double>& a) {
    return std::inner_product(a.begin(), a.end(), d.begin(), 0.0) /
           std::inner_product(d.begin(), d.end(), d.begin(), 0.0);
  };
  const auto with_slope = [&](double slope) {
    std::vector<double> a = random_doubles(random, n);
    const double excess = along(a) - slope;
    for (std::size_t j = 0; j < n; ++j) a[j] -= excess * d[j];
    return a;
  };
  DoubleRows R(n - static_cast<std::size_t>(random.integer(1, std::min(3L, static_cast<long>(n) - 1))));
  for (std::vector<double>& row : R) row = with_slope(0);
  detail::Program program = program_of_root(R);
  std::ranges::copy(with_slope(-std::pow(10.0, -random.integer(0, 4))), program.cost.begin());
  if (!constrained) return program;
  for (std::size_t j = 0; j < n; ++j) {
    if (d[j] >= 0 && random.integer(0, 1) == 1) program.columns[j].lower = random.integer(-2, 0);
    if (d[j] <= 0 && random.integer(0, 1) == 1) program.columns[j].upper = random.integer(0, 2);
  }
  program.A = Matrix(1, n, {{0, 0, d[1]}, {0, 1, -d[0]}});
  program.rows = {{1, 1}};
  return program;
}

SolveResult solve_quadratic(const detail::Program& program, bool certify = false) {
  return solve(to_problem(program), {.certify = certify});
}

/// Minimize 3x²/2 + xy + (1/3 + noise)y²/2 + x, with both within the bounds.
detail::Program valley(const Rational& noise, const Bounds& bounds = {}) {
  const Matrix Q = Matrix::from_rows({{3, 1}, {1, ratio(1, 3) + noise}});
  return {Matrix(0, 2, {}), {1, 0}, 0, false, {}, {bounds, bounds}, Q};
}

}  // namespace

TEST_CASE("no rounded singular Q with a free descending direction is solved", "[nearly-convex]") {
  Random random(19);
  int indefinite = 0;
  int unbounded = 0;
  for (int trial = 0; trial <= 200; ++trial) {
    INFO("trial " << trial);
    // The last is too large to be solved exactly.
    const auto n = static_cast<std::size_t>(trial == 200 ? 45 : random.integer(2, 7));
    const detail::Program program = program_with_descent(random, n, trial % 2 == 1);
    const SolveResult result = solve_quadratic(program);
    CHECK((result.status == SolveStatus::unbounded || result.status == SolveStatus::failed));
    if (result.monotone != false) continue;
    ++indefinite;
    if (result.status != SolveStatus::unbounded) continue;
    ++unbounded;
    const RationalVector& d = result.witness;
    CHECK(dot(d, program.Q * d) < 0);
    CHECK(program.A * d == RationalVector(program.rows.size()));
    for (std::size_t j = 0; j < n; ++j) CHECK((d[j] == 0 || !program.columns[j].end(-sgn(d[j]))));
  }
  CHECK(unbounded >= 50);
  CHECK(2 * unbounded > indefinite);
}

TEST_CASE("least squares without full rank keeps its optimum", "[nearly-convex]") {
  Random random(20);
  for (int trial = 0; trial < 60; ++trial) {
    INFO("trial " << trial);
    const auto n = static_cast<std::size_t>(random.integer(3, 8));
    DoubleRows R(n / 2);
    for (std::vector<double>& row : R) row = random_doubles(random, n);
    // |R x - R e|²/2, less its constant, is least at e.
    detail::Program program = program_of_root(R);
    const RationalVector e(n, 1);
    std::ranges::transform(program.Q * e, program.cost.begin(),
                           [](const Rational& sum) { return -nearest_double(sum); });
    if (trial % 3 > 0) program.columns.assign(n, {0, trial % 3 == 1 ? Bounds().upper : Rational(10)});
    const SolveResult result = solve_quadratic(program);
    REQUIRE(result.status == SolveStatus::solved);
    CHECK(result.objective.value() == Approx(-nearest_double(dot(e, program.Q * e)) / 2).epsilon(1e-7));
  }
}

TEST_CASE("a saddle is not solved, however slight its slope or distant its bounds", "[nearly-convex]") {
  const Rational noise = -power(10, -16);
  for (const long exponent : {3, 6, 9}) {
    detail::Program program = valley(noise);
    program.cost = {3 + power(10, -exponent), 1};
    CHECK(solve_quadratic(program).status == SolveStatus::unbounded);
    program.Q = valley(-noise / 10).Q;
    CHECK(solve_quadratic(program).status == SolveStatus::failed);
  }
  for (const long exponent : {3, 9, 15, 17, 19}) {
    INFO("bounds of 1e" << exponent);
    const Rational far = power(10, exponent);
    const SolveResult result = solve_quadratic(valley(noise, {Rational(-far), far}));
    CHECK((result.status == SolveStatus::solved || (result.status == SolveStatus::failed && exponent > 9)));
    const double least = nearest_double(-far / 3 - ratio(1, 6) + noise * far * far / 2);
    CHECK(result.objective.value_or(least) == Approx(least).epsilon(1e-8));
  }
}

TEST_CASE("an optimum that noise alone keeps finite is given only with its certificate", "[nearly-convex]") {
  const SolveResult plain = solve_quadratic(valley(power(10, -16)));
  CHECK(plain.status == SolveStatus::failed);
  CHECK_THAT(plain.warnings.at(0), mentions("--certify"));
  const SolveResult certified = solve_quadratic(valley(power(10, -16)), true);
  CHECK(certified.certificate.has_value());
  CHECK(certified.objective.value() == Approx(-1e16 / 18));
  CHECK(solve_quadratic(valley(power(10, -12))).objective.value() == Approx(-1e12 / 18));
  CHECK(solve_quadratic(valley(0)).status == SolveStatus::unbounded);
}

TEST_CASE("a descending ray does not make an infeasible program unbounded", "[nearly-convex]") {
  detail::Program program = valley(-power(10, -16));
  program.A = Matrix::from_rows({{3, 1}, {3, 1}});
  program.rows = {{.lower = 1}, {.upper = 0}};
  const SolveResult result = solve_quadratic(program, true);
  CHECK(result.status == SolveStatus::infeasible);
  CHECK(result.certificate.has_value());
}

TEST_CASE("noise in a row of zeros is noise, until it decides the objective", "[nearly-convex]") {
  const auto with = [](const Rational& beside, const Rational& diagonal, const Rational& cost,
                       const std::optional<Rational>& upper) {
    const Matrix Q = Matrix::from_rows({{1, beside}, {beside, diagonal}});
    return solve_quadratic({Matrix(0, 2, {}), {-1, cost}, 0, false, {}, {{0, 5}, {0, upper}}, Q});
  };
  const Rational noise = power(10, -17);
  for (const Rational& diagonal : RationalVector{0, -noise, power(noise, 3)})
    CHECK(with(noise, diagonal, 0, 5).objective.value() == Approx(-0.5));
  CHECK(with(0, -noise, -1, std::nullopt).status == SolveStatus::unbounded);
  CHECK(with(0, -power(10, -6), 0, 5).status == SolveStatus::failed);
  CHECK(with(power(10, -7), 0, 0, 5).status == SolveStatus::failed);
  // y = 0 is a local minimum, but the other end of its range is far better.
  const SolveResult beaten = with(0, -noise, 1, power(10, 19));
  CHECK(beaten.status == SolveStatus::failed);
  CHECK_THAT(beaten.warnings.back(), mentions("a feasible one has a better objective"));
}

}  // namespace hlcp::test
