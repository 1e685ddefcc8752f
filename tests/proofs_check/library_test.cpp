// The public interface, through its own headers.

#include <cfenv>

#include "hlcp/audit.hpp"
#include "hlcp/prove.hpp"
#include "hlcp/solve.hpp"
#include "hlcp/tighten.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

TEST_CASE("the library solves, and proves a box or that there is no solution") {
  const SolveResult solved =
      hlcp::solve({Matrix::from_rows({{2, 1}, {1, 2}}), Matrix::identity(2), {-1, -1}}, {.certify = true});
  REQUIRE((solved.status == SolveStatus::solved && solved.certificate));
  CHECK(solved.x.at(0) == Approx(1.0 / 3));
  CHECK(contains(solved.certificate->x.at(1), Rational(1, 3)));
  const SolveResult none =
      hlcp::solve({Matrix::from_rows({{-1}}), Matrix::identity(1), {-1}}, {.certify = true});
  REQUIRE((none.status == SolveStatus::infeasible && none.certificate));
  CHECK(none.certificate->farkas.at(0) > 0);
  CHECK_THAT(none.warnings.at(0), mentions("not monotone"));
  CHECK_THROWS_AS(hlcp::solve({Matrix::identity(2), Matrix::identity(2), {1}}), InputError);
}

TEST_CASE("a program that was read is solved as a program") {
  const Scratch scratch;
  const std::string path = scratch.write(
      "p.mps", "NAME p\nROWS\n N c\n G r\nCOLUMNS\n x c 2 r 1\n y c 3 r 1\nRHS\n b r 4\nENDATA\n");
  for (const SolveResult& result : {solve_file(path), hlcp::solve(read_problem(path))}) {
    CHECK(result.objective == 8);
    CHECK(result.x == std::vector<double>{4, 0});
  }
}

TEST_CASE("the library proves and refutes a claim") {
  const Scratch scratch;
  const ClaimVerdict proved = hlcp::prove({"t + 1/t ≥ 2", {{"t", "(0, inf)"}}}, {.out = scratch / "out"});
  CHECK((proved.verdict == Verdict::proved && proved.evidence == Evidence::certificate));
  CHECK_THAT(proved.claim.check, mentions(">="));
  CHECK(hlcp("verify " + proved.certificate_file.string()).status == 0);
  const ClaimVerdict refuted = hlcp::prove({"t + 1/t > 2", {{"t", "(0, inf)"}}});
  CHECK((refuted.verdict == Verdict::refuted && refuted.point == Assignment{{"t", "1"}}));
  CHECK(prove_file("", {}, "eq-12").at(0).verdict == Verdict::refuted);
  CHECK_THROWS_WITH(hlcp::prove({"u > 0", {{"t", "(0, 1)"}}}), mentions("the claim: unknown name 'u'"));
  CHECK_THROWS_WITH(hlcp::prove({"t > 0", {{"t", "(-1, 1)"}, {"t", "(0, 1)"}}}), mentions("two variables"));
  CHECK_THROWS_AS(hlcp::prove({"1 > 0"}, {.seconds = 0}), InputError);
}

TEST_CASE("the library brackets the safe step of a method") {
  const TightenResult result = tighten({.method = read_method("sqrt-step")});
  REQUIRE((result.proved && result.refuted));
  CHECK((result.proved->c > 0.71 && result.proved->c < result.refuted->c && result.refuted->c < 0.73));
  CHECK(result.stated_c == 0.5);
  CHECK(result.proved->certificate_file.empty());
  CHECK_THROWS_AS(tighten({.min_n = 0}), InputError);
}

TEST_CASE("the library certifies nothing under another rounding mode") {
  std::fesetround(FE_UPWARD);
  CHECK_THROWS_WITH(hlcp::solve({Matrix::identity(1), Matrix::identity(1), {1}}), mentions("refusing"));
  CHECK_THROWS_WITH(hlcp::prove({"1 > 0"}), mentions("refusing"));
  CHECK_THROWS_WITH(tighten(), mentions("refusing"));
  std::fesetround(FE_TONEAREST);
}

}  // namespace
}  // namespace hlcp::test
