#include <suitesparse/amd.h>

#include "core/linear/factorization.hpp"
#include "core/linear/ldl_structure.hpp"
#include "core/linear/sparse_exact_solve.hpp"
#include "core/linear/symmetric_form.hpp"
#include "core/method/embedding.hpp"
#include "core/problem/program_lcp.hpp"
#include "experiments/families/families.hpp"
#include "experiments/families/random.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// The LCP of a banded program whose rows are equations, and whose first column is free.
Problem banded_program(std::size_t m) {
  Entries A;
  for (std::size_t i = 0; i < m; ++i) {
    for (std::size_t k = 0; k < 3; ++k) A.add(i, i + 2 * k, Rational(1 + (i + k) % 4));
  }
  Program program{.A = A.build(m, m + 4),
                  .cost = RationalVector(m + 4, 3),
                  .constant = 0,
                  .rows = std::vector<Bounds>(m, {2, 2}),
                  .columns = std::vector<Bounds>(m + 4, {.lower = 0})};
  program.columns[0] = {};
  return to_problem(program);
}

/// The largest residual that a solve with N diag(y) + M diag(x) leaves, at a random point.
double residual_of(Factorization& factorization, const RoundedPair& pair) {
  Random random(1);
  const auto draw = [&] {
    Doubles values(pair.size_of_M.size());
    for (double& value : values) value = static_cast<double>(random.integer(1, 100)) / 10;
    return values;
  };
  const Doubles x = draw();
  const Doubles y = draw();
  Doubles b = draw();
  Doubles c = b;
  REQUIRE(factorization.factor(x, y));
  factorization.solve(c);
  for (std::size_t j = 0; j < c.size(); ++j) {
    pair.N.add_column(j, -y[j] * c[j], b);
    pair.M.add_column(j, -x[j] * c[j], b);
  }
  return norm(b);
}

}  // namespace

TEST_CASE("the symmetric form joins the sides of an equation, and sets the embedding's border aside") {
  constexpr std::size_t m = 300;
  const Problem program = banded_program(m);
  const auto embedded = embed(program);
  REQUIRE(embedded);
  const SymmetricForm plain = symmetric_form(RoundedPair(program).M).value_or(SymmetricForm());
  CHECK(plain.border.empty());
  CHECK(plain.members.size() == 2 * m + 4);
  const Problem larger = embedded ? embedded->problem : Problem();
  const SymmetricForm bordered = symmetric_form(RoundedPair(larger).M).value_or(SymmetricForm());
  CHECK(bordered.border.size() == 2);
  CHECK(bordered.members.size() == 2 * m + 4);

  for (const Problem& problem : {program, larger, generate({"obstacle", 400})}) {
    const RoundedPair pair(problem);
    const auto symmetric = quasi_definite_factorization(pair);
    REQUIRE(symmetric);
    CHECK(residual_of(*symmetric, pair) < 1e-7);
    const auto wider = symmetric->sturdier();
    REQUIRE(wider);
    CHECK(residual_of(*wider, pair) < 1e-9);
  }
}

TEST_CASE("a sparse pair without a symmetric form is factored with pivots") {
  const RoundedPair pair(generate({"obstacle-horizontal", 400}));
  CHECK_FALSE(quasi_definite_factorization(pair));
  CHECK(residual_of(*sparse_factorization(pair), pair) < 1e-9);
}

TEST_CASE("a sparse system of any shape and rank is solved exactly, or has no solution") {
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const auto rows = static_cast<std::size_t>(random.integer(1, 40));
    const auto columns = static_cast<std::size_t>(random.integer(1, 40));
    // The last row repeats the first.
    Entries entries;
    for (std::size_t k = 0; k < 3 * rows; ++k) {
      const auto j = static_cast<std::size_t>(random.integer(0, 1000)) % columns;
      const Rational value = ratio(random.integer(-99, 99), 7) * power(10, random.integer(-15, 15));
      entries.add(k / 3, j, value);
      if (k < 3) entries.add(rows, j, value);
    }
    const Matrix a = entries.build(rows + 1, columns);
    RationalVector x(columns);
    for (Rational& entry : x) entry = ratio(random.integer(-1000, 1000), random.integer(1, 1000));
    RationalVector b = a * x;
    const auto solution = solution_near(a, b, RationalVector(columns));
    CHECK((solution && a * *solution == b));
    b.back() += power(10, -60);
    CHECK_FALSE(solution_near(a, b, x));
  }
}

TEST_CASE("only AMD's lack of memory is reported as that") {
  CHECK_NOTHROW(require_ordered(AMD_OK_BUT_JUMBLED));
  CHECK_THROWS_AS(require_ordered(AMD_OUT_OF_MEMORY), std::bad_alloc);
  CHECK_THROWS_WITH(require_ordered(AMD_INVALID), mentions("invalid"));
}

}  // namespace hlcp::test
