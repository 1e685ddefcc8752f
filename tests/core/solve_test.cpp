#include "core/solve/solve.hpp"

#include <fmt/core.h>

#include "core/solve/certify.hpp"
#include "experiments/families/families.hpp"
#include "experiments/families/random.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// Small integer data, often singular and degenerate, at a scale of 1e-8, 1 or 1e8.
Problem awkward_problem(Random& random) {
  const auto n = static_cast<std::size_t>(random.integer(1, 8));
  const auto sparse = [&](std::size_t columns) {
    Entries entries;
    for (std::size_t k = 0; k < n * columns; ++k)
      entries.add(k / columns, k % columns, random.integer(0, 1) * random.integer(-3, 3));
    return entries.build(n, columns);
  };
  const Matrix A = sparse(static_cast<std::size_t>(random.integer(1, 3)));
  const Matrix S = sparse(n);
  const auto scaled = [&](const Matrix& a) {
    return a * (as_column({power(10, 8 * random.integer(-1, 1))}));
  };
  const Matrix M = A * transpose(A) + S - transpose(S);
  Entries entries;
  const Rational scale = power(10, 8 * random.integer(-1, 1));
  for (const auto& [i, j, value] : M.entries()) entries.add(i, j, scale * value);
  return {entries.build(n, n), Matrix::identity(n), as_vector(scaled(sparse(1)))};
}

void check_box(const Problem& problem, const RationalVector& x) {
  const Solution solution = solve_lcp(problem);
  REQUIRE(solution.status == SolveStatus::solved);
  const Certification box = certify_solution(problem, solution.attempt);
  REQUIRE(box.proved());
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK(contains(enclosure(box.x[i]), x[i]));
    CHECK(solution.attempt.point.x[i] ==
          Approx(nearest_double(x[i])).epsilon(1e-10).margin(x[i] == 0 ? 1e-15 : 0));
  }
}

}  // namespace

TEST_CASE("the small cases on which solvers trip come out right") {
  for (const auto& [json, x] : std::vector<std::pair<std::string, RationalVector>>{
           {R"({"M": [[3]], "q": [-1]})", {ratio(1, 3)}},
           {R"({"M": [[2, 1], [1, 2]], "q": [1, 0]})", {0, 0}},
           {R"({"M": [[2, 1], [1, 2]], "N": [[1, 1], [0, 1]], "q": [0, 0]})", {0, 0}},
           {R"({"M": [[2, 1], [1, 2]], "q": [-1, -1]})", {ratio(1, 3), ratio(1, 3)}},
           {R"({"M": [[2, 1], [1, 2]], "q": [-2, -1]})", {1, 0}},
           {R"({"M": [[2e8, 1e8], [1e8, 2e8]], "q": [-5e-8, -6e-8]})",
            {ratio(4, 3) * power(10, -16), ratio(7, 3) * power(10, -16)}},
           {R"({"M": [[2e-8, 1e-8], [1e-8, 2e-8]], "q": [-5e8, -6e8]})",
            {ratio(4, 3) * power(10, 16), ratio(7, 3) * power(10, 16)}},
           {R"({"M": [[1e8, 0], [0, 1e-8]], "q": [-1e8, -1e-8]})", {1, 1}}}) {
    INFO(json);
    check_box(problem_from(json), x);
  }
  for (const char* json : {R"({"M": [[0]], "q": [-1]})", R"({"M": [[1, 0], [0, 0]], "q": [-1e8, -1e-8]})",
                           R"({"M": [[1, -1], [-1, 1]], "q": [1, -1.000001]})",
                           R"({"M": [[2, -2], [0, 0]], "N": [[2, 0], [1, 1]], "q": [2, -1]})"}) {
    const Problem problem = problem_from(json);
    const Solution solution = solve_lcp(problem);
    CHECK(solution.status == SolveStatus::infeasible);
    CHECK(is_farkas_certificate(problem, solution.farkas.value()));
  }
}

TEST_CASE("each awkward monotone problem is certified one way or the other") {
  Random random(5);
  std::size_t infeasible = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Problem problem = awkward_problem(random);
    const Solution solution = solve_lcp(problem);
    INFO("trial " << trial << ": " << name_of(solution.status));
    CHECK((solution.status == SolveStatus::solved ? certify_solution(problem, solution.attempt).proved()
                                                  : solution.farkas.has_value()));
    infeasible += solution.status == SolveStatus::infeasible ? 1 : 0;
  }
  CHECK(infeasible > 5);
}

TEST_CASE("certificates reject what is wrong") {
  const Problem problem = problem_from(R"({"M": [[2, 1], [1, 2]], "q": [-1, -3]})");
  CHECK(is_solution(problem, {{0, ratio(3, 2)}, {ratio(1, 2), 0}}));
  CHECK_FALSE(is_solution(problem, {{ratio(-1, 3), ratio(5, 3)}, {0, 0}}));
  CHECK_FALSE(is_solution(problem, {{1, 1}, {2, 0}}));
  CHECK_FALSE(is_farkas_certificate(problem, {1, 1}));

  // From a wrong basis only strong monotonicity gives a box, and that must be wide enough.
  const Certification box = certify_solution(problem, {{{1, 1}, {0, 0}}, 0, 0, {true, true}});
  CHECK(box.text == "strong monotonicity");
  CHECK((contains(enclosure(box.x.at(0)), 0) && contains(enclosure(box.x.at(1)), ratio(3, 2))));
  CHECK_FALSE(certify_solution(problem_from(R"({"M": [[0, 1], [-1, 0]], "q": [1, -1]})"),
                               {{{1, 1}, {0, 0}}, 0, 0, {true, true}})
                  .proved());
}

TEST_CASE("each monotone family is solved in tens of iterations, and certified") {
  for (const std::string& family : family_names()) {
    if (family.starts_with("csizmadia")) continue;
    INFO(family);
    const Problem problem =
        generate({family, family == "obstacle" ? 5000U : (family.ends_with("horizontal") ? 70U : 210U)});
    const Solution solution = solve_lcp(problem);
    REQUIRE(solution.status == SolveStatus::solved);
    CHECK(solution.iterations <= 30);
    CHECK(certify_solution(problem, solution.attempt).proved());
  }
}

}  // namespace hlcp::test
