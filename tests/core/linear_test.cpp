#include "core/linear/cholesky.hpp"
#include "core/linear/exact_solve.hpp"
#include "core/linear/fixed_point_matrix.hpp"
#include "core/linear/inverse_norm.hpp"
#include "core/linear/semidefinite.hpp"
#include "core/linear/verified_solver.hpp"
#include "core/problem/monotone.hpp"
#include "experiments/families/families.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

Matrix scaled_identity(std::size_t n, const Rational& value) {
  Entries entries;
  for (std::size_t i = 0; i < n; ++i) entries.add(i, i, value);
  return entries.build(n, n);
}

void check_refuted(const Problem& problem) {
  const Monotonicity result = decide_monotonicity(problem);
  CHECK(result.monotone == false);
  REQUIRE(result.witness);
  CHECK(problem.N * result.witness->y == problem.M * result.witness->x);
  CHECK(dot(result.witness->x, result.witness->y) < 0);
}

}  // namespace

TEST_CASE("monotonicity is certified at every rank and refuted just past it") {
  for (const char* family : {"random-monotone", "random-monotone-horizontal"}) {
    for (const std::size_t rank : {0, 1, 5, 11, 12}) {
      INFO(family << " of rank " << rank);
      Problem problem = generate({family, 12, rank + 1, rank});
      const Monotonicity result = decide_monotonicity(problem);
      CHECK(result.monotone == true);
      CHECK(result.skew == (rank == 0));
      if (rank == 12) continue;
      problem.M = problem.M - problem.N * scaled_identity(12, power(10, -40));
      check_refuted(problem);
    }
  }
}

TEST_CASE("a singular N + M is not monotone") {
  check_refuted(problem_from(R"({"M": [[1, 0], [0, 0]], "N": [[1, 0], [0, 0]], "q": [0, 0]})"));
  check_refuted(problem_from(R"({"M": [[-1]], "N": [[1]], "q": [0]})"));
  check_refuted(generate({"csizmadia-horizontal", 6}));
}

TEST_CASE("a large sparse matrix is decided without a dense one") {
  // The square of a second difference is positive definite, but not diagonally dominant.
  constexpr std::size_t n = 6000;
  Entries entries;
  for (std::size_t i = 0; i < n; ++i) {
    entries.add(i, i, ratio(21, 10));
    if (i == 0) continue;
    entries.add(i, i - 1, -1);
    entries.add(i - 1, i, -1);
  }
  const Matrix difference = entries.build(n, n);
  const Matrix square = difference * difference;
  CHECK(decide_semidefinite(square).holds == true);
  const Matrix shifted = square - scaled_identity(n, ratio(11, 1000));
  CHECK_FALSE(certainly_positive_definite(shifted));
  const Semidefiniteness result = decide_semidefinite(shifted);
  REQUIRE(result.holds == false);
  CHECK(dot(result.witness, shifted * result.witness) < 0);
}

TEST_CASE("the verified residual encloses the exact one to 28 digits", "[interval]") {
  Problem problem = generate({"random-monotone-horizontal", 40});
  std::vector<DoubleDouble> x;
  Point exact;
  for (long i = 0; i < 40; ++i) {
    x.push_back(to_double_double(ratio(i + 1, 37)));
    exact.x.emplace_back(Rational(x.back().high) + x.back().low);
  }
  exact.y = exact.x;
  problem.q = problem.q - residual(problem, exact);
  problem.q[3] += power(10, -25);
  Intervals sigma;
  VerifiedResidual(problem).enclose(x, x, sigma);
  for (std::size_t i = 0; i < sigma.size(); ++i) {
    CHECK(contains(sigma[i], i == 3 ? power(10, -25) : 0));
    CHECK(sigma[i].upper() - sigma[i].lower() < 1e-28);
  }
}

TEST_CASE("a product in fixed point encloses the exact one, however it cancels", "[interval]") {
  // The first row has one small denominator, and the second has none. Both vanish at x = (1, 3, 2^-300).
  const Rational awkward(mpz_class(1), power(3, 200).get_num());
  const Rational tiny = power(ratio(1, 2), 300);
  Entries entries;
  entries.add(0, 0, ratio(3, 10));
  entries.add(0, 1, ratio(-1, 10));
  entries.add(1, 0, 3 * (1 + awkward));
  entries.add(1, 1, -1 - awkward - tiny);
  entries.add(1, 2, 3);
  const Matrix a = entries.build(2, 3);
  const auto holds = [](const WideInterval& range, const Rational& value) {
    return defined(range) && to_rational(range.lower()) <= value && value <= to_rational(range.upper());
  };
  for (const RationalVector& x : {RationalVector{1, 3, tiny}, {ratio(1, 3), 1, ratio(-1, 7)}, {0, 0, 0}}) {
    std::vector<WideInterval> sum(2);
    FixedPointMatrix(a).add_product(convert<WideInterval>(x), sum);
    for (std::size_t i = 0; i < sum.size(); ++i) {
      CHECK(holds(sum[i], (a * x)[i]));
      CHECK(magnitude(enclosure(sum[i] - WideInterval((a * x)[i]))) < 1e-74);
    }
  }
  std::vector<WideInterval> sum(2);
  FixedPointMatrix(a).add_product({WideInterval(Interval(-1, 2)), 0.0, 0.0}, sum);
  CHECK((holds(sum[0], ratio(-3, 10)) && holds(sum[0], ratio(6, 10))));
  FixedPointMatrix(a).add_product({1.0, 1.0, not_a_number}, sum);
  CHECK_FALSE(defined(sum[1]));
}

TEST_CASE("the sparse bound holds the largest solution, and refuses a singular matrix", "[interval]") {
  constexpr std::size_t n = 300;
  const auto bidiagonal = [](const Rational& corner) {
    Entries entries;
    for (std::size_t i = 0; i < n; ++i) {
      entries.add(i, i, 1000);
      entries.add(i, (i + n - 1) % n, i == 0 ? corner : Rational(-1000));
    }
    return entries.build(n, n);
  };
  // With every right side at 2000, the last entry is 2n.
  const double bound = bound_sparse_solutions(bidiagonal(0), Doubles(n, 2000)).value_or(0);
  CHECK(bound >= 2 * n);
  CHECK(bound < 200 * n);
  CHECK_FALSE(bound_sparse_solutions(bidiagonal(-1000), Doubles(n, 2000)));
}

TEST_CASE("the verified solver bounds exact solutions and refuses a singular matrix", "[interval]") {
  const Problem problem = generate({"csizmadia-horizontal", 7});
  VerifiedSolver solver(problem.M, problem.N);
  REQUIRE(solver.prepare(Intervals(7, 2.0), Intervals(7, 1.0)));
  const Matrix K = problem.N + problem.M + problem.M;
  for (std::size_t j = 0; j < 7; ++j) {
    RationalVector unit(7);
    unit[j] = 1;
    const Doubles size = convert<double>(unit);
    const RationalVector plain = solve_exactly(K, unit).value();
    const RationalVector mapped = solve_exactly(K, problem.N * unit).value();
    for (std::size_t i = 0; i < 7; ++i) {
      CHECK(abs(plain[i]) <= solver.bound(size)[i]);
      CHECK(abs(plain[i]) + 1e-9 > solver.bound(size)[i]);
      CHECK(abs(mapped[i]) <= solver.bound(size, Doubles(7))[i]);
    }
  }
  VerifiedSolver singular(Matrix::from_rows({{-1}}), Matrix::identity(1));
  CHECK_FALSE(singular.prepare({Interval(0.9, 1.2)}, {1.0}));
}

}  // namespace hlcp::test
