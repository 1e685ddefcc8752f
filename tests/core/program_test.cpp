#include "core/problem/program_lcp.hpp"
#include "core/program/optimum_search.hpp"
#include "core/program/solve_program.hpp"
#include "core/solve/certify.hpp"
#include "core/solve/lcp_accuracy.hpp"
#include "core/solve/lemke.hpp"
#include "core/solve/solve.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// Of five seeds, three have an optimum. Half are quadratic, and three in four are rescaled or spread out.
KnownProgram program_of_seed(long seed, long size) {
  constexpr std::array statuses{SolveStatus::solved, SolveStatus::infeasible, SolveStatus::solved,
                                SolveStatus::unbounded, SolveStatus::solved};
  Random random(static_cast<std::uint64_t>(seed));
  const auto columns = static_cast<std::size_t>(random.integer(1 + size / 2, size));
  const auto rows = static_cast<std::size_t>(random.integer(1 + size / 3, size));
  return known_program(random, {.columns = columns,
                                .rows = rows,
                                .quadratic = seed % 2 == 1,
                                .status = statuses.at(static_cast<std::size_t>(seed % 5)),
                                .rescaling = 15 * (seed / 2 % 2),
                                .spread = 15 * (seed / 4 % 2)});
}

/// Minimize x + 2y + cz with x + y >= 2, x <= 3/2, z = 1e9 and y, z >= 0. The optimum is (3/2, 1/2, 1e9).
Program sample(const Rational& cost_of_z) {
  return as_minimization({.A = Matrix::from_rows({{1, 1, 0}, {0, 0, 1}}),
                          .cost = {1, 2, cost_of_z},
                          .constant = 0,
                          .rows = {{.lower = 2}, {power(10, 9), power(10, 9)}},
                          .columns = {{.upper = ratio(3, 2)}, {.lower = 0}, {.lower = 0}}});
}

/// With rows 2 z(i) + z(i + 1) >= 1 in columns of their own, which make it too large to be solved exactly.
Program padded(Program program) {
  constexpr std::size_t added = 400;
  const std::size_t m = program.rows.size();
  const std::size_t n = program.columns.size();
  Entries A;
  for (const auto& [i, j, value] : program.A.entries()) A.add(i, j, value);
  for (std::size_t k = 0; k < added; ++k) {
    A.add(m + k, n + k, Rational(2));
    A.add(m + k, n + (k + 1) % added, Rational(1));
  }
  program.A = A.build(m + added, n + added);
  program.Q = Matrix(n + added, n + added, {program.Q.entries().begin(), program.Q.entries().end()});
  program.rows.resize(m + added, {.lower = 1});
  program.columns.resize(n + added, {.lower = 0});
  program.cost.resize(n + added);
  return program;
}

/// The same for an LCP with N = I, by rows y = x - side.
Problem padded(Problem problem, const Rational& side) {
  constexpr std::size_t n = 2 * max_exact_lemke_order;
  Entries M;
  for (const auto& [i, j, value] : problem.M.entries()) M.add(i, j, value);
  for (std::size_t k = problem.q.size(); k < n; ++k) M.add(k, k, Rational(1));
  problem.q.resize(n, -side);
  return {M.build(n, n), Matrix::identity(n), problem.q};
}

}  // namespace

TEST_CASE("rescaled programs with a known answer get that answer") {
  for (long seed = 0; seed < 240; ++seed) {
    INFO("seed " << seed);
    const KnownProgram known = program_of_seed(seed, 8);
    const ProgramSolution solution = solve_program(known.program);
    CHECK(solution.status == known.status);
    if (known.status == SolveStatus::solved)
      CHECK(solution.point.objective == Approx(nearest_double(known.objective)).epsilon(1e-7));
  }
}

// Programs this small are solved exactly, which would hide a fault in the test that larger ones rely on.
TEST_CASE("a rounded point passes the test only at the known optimum") {
  int passed = 0;
  for (long seed = 1000; seed < 1160; ++seed) {
    INFO("seed " << seed);
    const KnownProgram known = program_of_seed(seed, 10);
    OptimumSearch search(as_minimization(known.program), 1e-8);
    for (const Precision precision : all_precisions) {
      if (!search.passed()) search.run(precision, false);
    }
    if (!search.passed() || known.status != SolveStatus::solved) continue;
    ++passed;
    CHECK((known.program.maximize ? -1 : 1) * search.best().objective ==
          Approx(nearest_double(known.objective)).epsilon(1e-7));
  }
  CHECK(passed >= 90);
}

TEST_CASE("rescaled LCPs with a known answer get that answer") {
  for (long seed = 2000; seed < 2080; ++seed) {
    INFO("seed " << seed);
    const KnownProgram known = program_of_seed(seed, 5);
    CHECK(solve_lcp(to_problem(known.program)).status ==
          (known.status == SolveStatus::solved ? SolveStatus::solved : SolveStatus::infeasible));
  }
}

TEST_CASE("a large entry elsewhere does not let a wrong point pass") {
  const auto error = [](const Program& program, const PrimalDual<double>& point) {
    return Accuracy<double>(program, Balance(program), 1e-8)(point).error();
  };
  const Program program = sample(0);
  CHECK(error(program, {{1.5, 0.5, 1e9}, {2, 0}}) < 1e-10);
  CHECK(error(program, {{1.5, 0.499, 1e9}, {2, 0}}) > 1e-4);    // a row is not met
  CHECK(error(program, {{1.5, 0.501, 1e9}, {2, 0}}) > 1e-4);    // its multiplier meets a slack
  CHECK(error(program, {{1, 1, 1e9}, {2, 0}}) > 0.1);           // so does that of a bound
  CHECK(error(program, {{1.5, 0.5, 1e9}, {2.001, 0}}) > 1e-4);  // a reduced cost has the wrong sign
  CHECK(error(program, {{-1e18, 1e18, 1e9}, {1, 0}}) > 0.1);    // the point has run off
  CHECK(error(program, {{1.5, std::nan(""), 1e9}, {2, 0}}) > 1);
  CHECK(error(sample(power(10, 9)), {{1.5, 0.499, 1e9}, {2, 1e9}}) > 1e-4);

  const Problem lcp = problem_from(R"({"M": [[1, 0], [0, 1]], "q": [-1, -1e15]})");
  CHECK(error_of(lcp, {{1, 1e15}, {0, 0}}, 1e-8).error < 1e-12);
  CHECK(error_of(lcp, {{1.001, 1e15}, {0, 0}}, 1e-8).error > 1e-4);
  CHECK(error_of(lcp, {{2, 1e15}, {1, 0}}, 1e-8).error > 1);
  CHECK(error_of(lcp, {{0, 1e15}, {-1, 0}}, 1e-8).error > 1);
}

TEST_CASE("a point does not pass by running off") {
  // The objective draws both columns out to 1e14, where rounding hides that the rows contradict each other.
  const Program contradictory{.A = Matrix::from_rows({{1, -1}, {1, -1}}),
                              .cost = {-1, 0},
                              .constant = 0,
                              .rows = {{.lower = 1}, {.upper = 0}},
                              .columns = {{.lower = 0}, {.lower = 0}},
                              .Q = Matrix(2, 2, {{0, 0, power(10, -14)}})};
  for (const bool exactly : {false, true})
    CHECK(solve_program(padded(contradictory), 1e-8, exactly).status == SolveStatus::infeasible);
  const Problem singular =
      problem_from(R"({"M": [[18, 6, -12], [6, 10, -8], [-12, -8, 10]], "q": [0, -2, -3]})");
  for (const long exponent : {0, 9})
    CHECK(solve_lcp(padded(singular, power(10, exponent))).status == SolveStatus::infeasible);
  const Problem opposed = problem_from(R"({"M": [[1, -1], [-1, 1]], "q": [0, -1]})");
  CHECK(error_of(opposed, {{1e14, 1e14}, {0, 0}}, 1e-8).error > 1e-4);
}

TEST_CASE("a small reduced cost on a long edge is not taken for 0") {
  Program program{.A = Matrix::from_rows({{1, -1}}),
                  .cost = {1, -1 - power(10, -9)},
                  .constant = 0,
                  .rows = {{.lower = 1}},
                  .columns = {{.lower = 0}, {.lower = 0}}};
  CHECK(solve_program(padded(program)).status == SolveStatus::unbounded);
  program.columns[1].upper = power(10, 12);
  CHECK(solve_program(padded(program)).point.objective == Approx(-999).epsilon(1e-7));
}

TEST_CASE("a point does not pass by underflow") {
  const auto passes = [](const Rational& entry, const Rational& side, const std::vector<double>& x) {
    const Program program = as_minimization({.A = Matrix::from_rows({{entry, -entry}}),
                                             .cost = {0, 0},
                                             .constant = 0,
                                             .rows = {{.lower = side}},
                                             .columns = {{}, {}}});
    return Accuracy<double>(program, Balance(program), 1e-8)({x, {0}}).error() <= 1e-8;
  };
  CHECK(passes(power(10, -200), 0, {2, 1}));
  CHECK_FALSE(passes(power(10, -200), 0, {0, 1e-150}));
  CHECK_FALSE(passes(power(10, -400), 0, {0, 1}));
  CHECK_FALSE(passes(1, power(10, -400), {0, 0}));
  CHECK(error_of(problem_from(R"({"M": [["1e-400"]], "q": ["-1e-400"]})"), {{0.5}, {0}}, 1e-8).error > 1);
}

TEST_CASE("the exact checks of a program refuse planted faults") {
  Program program = sample(0);
  const Rational z = power(10, 9);
  const Rational hair = power(10, -40);
  const Rational x = ratio(3, 2);
  CHECK(is_optimal(program, {{x, 2 - x, z}, {2, 0}}));
  CHECK_FALSE(is_optimal(program, {{x + hair, 2 - x - hair, z}, {2, 0}}));
  CHECK_FALSE(is_optimal(program, {{x - hair, 2 - x + hair, z}, {2, 0}}));
  CHECK_FALSE(is_optimal(program, {{x, 2 - x + hair, z}, {2, 0}}));
  CHECK_FALSE(is_optimal(program, {{x, 2 - x, z + hair}, {2, 0}}));
  CHECK_FALSE(is_optimal(program, {{x, 2 - x, z}, {2 - hair, 0}}));

  // x + y >= 2, less x <= 3/2 and y <= u, gives 0 >= 1/2 - u.
  const FarkasProof proof{.rows = {{1, 0}, {0, 0}}, .columns = {{0, 1}, {0, 1}, {0, 0}}};
  CHECK_FALSE(proves_infeasible(program, proof));
  program.columns[1].upper = ratio(1, 2);
  CHECK_FALSE(proves_infeasible(program, proof));
  program.columns[1].upper = ratio(1, 2) - hair;
  CHECK(proves_infeasible(program, proof));
  CHECK_FALSE(proves_infeasible(program, {proof.rows, {{0, 1}, {0, 1 - hair}, {0, 0}}}));
  CHECK_FALSE(proves_infeasible(program, {{{0, 0}, {0, 0}}, {{0, 0}, {-1, -1}, {0, 0}}}));

  program = sample(0);
  program.cost[0] = 3;
  CHECK(is_descending_ray(program, {-1, 1, 0}));
  CHECK_FALSE(is_descending_ray(program, {-1, 1 - hair, 0}));
  CHECK_FALSE(is_descending_ray(program, {-1, 1, hair}));
  CHECK_FALSE(is_descending_ray(program, {-2, 3, 0}));
  program.Q = Matrix(3, 3, {{0, 0, hair}});
  CHECK_FALSE(is_descending_ray(program, {-1, 1, 0}));
  program.Q = Matrix(3, 3, {{0, 0, -hair}});
  CHECK(is_descending_ray(program, {-2, 3, 0}));
  CHECK_FALSE(is_descending_ray(program, {-1, 1 - hair, 0}));
  CHECK_FALSE(is_descending_ray(program, {0, 1, 0}));
}

TEST_CASE("Lemke's method solves problems that are not monotone") {
  for (const char* json : {R"({"M": [[1, 2, 0], [0, 1, 2], [2, 0, 1]], "q": [-1, -1, -1]})",
                           R"({"M": [[1, 9], [7, 1]], "q": [-3, -1e-12]})",
                           R"({"M": [[2, 9], [7, 1]], "N": [[2, 0], [0, 3]], "q": [-3, -1]})"}) {
    INFO(json);
    const Problem problem = problem_from(json);
    const auto point = lemke(problem);
    CHECK((point && is_solution(problem, *point)));
    CHECK(solve_lcp(problem).status == SolveStatus::solved);
  }
  CHECK_FALSE(lemke(problem_from(R"({"M": [[-1]], "q": [-1]})")));
}

TEST_CASE("trying every basis finds a solution of any tiny problem that has one") {
  // Small integers make most of them singular or degenerate. In some, no basis holds the planted solution.
  Random random(21);
  for (int trial = 0; trial < 300; ++trial) {
    INFO("trial " << trial);
    const auto n = static_cast<std::size_t>(random.integer(1, 5));
    const auto matrix = [&] {
      Entries entries;
      for (std::size_t k = 0; k < n * n; ++k)
        entries.add(k / n, k % n, random.integer(0, 1) * random.integer(-2, 2));
      return entries.build(n, n);
    };
    Problem problem{matrix(), trial % 2 == 0 ? Matrix::identity(n) : matrix(), {}};
    Point planted{RationalVector(n), RationalVector(n)};
    for (std::size_t i = 0; i < n; ++i) {
      RationalVector& side = random.integer(0, 1) == 0 ? planted.x : planted.y;
      side[i] = random.integer(0, 2);
    }
    problem.q = problem.N * planted.y - problem.M * planted.x;
    const auto point = try_every_basis(problem);
    CHECK((point && is_solution(problem, *point)));
  }
  CHECK_FALSE(try_every_basis(problem_from(R"({"M": [[0, 1], [1, 0]], "q": [-1, 1]})")));
}

}  // namespace hlcp::test
