#include "proofs_check/steps/lifting.hpp"

#include <fmt/core.h>

#include "proofs_check/prove/decide.hpp"
#include "proofs_check/steps/domain.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

constexpr double ample_time = 120;

/// Decides a new claim beside the paper's.
Decision lift(const std::string& check, const std::string& proof,
              const std::string& more = "assume = ['delta < 1/2', 'min(v) > 1/2']") {
  const ClaimsFile file = parse_claims(
      {"test", fmt::format("{}\n[[claim]]\nid = 'mine'\nscope = 'step'\n{}\ncheck = '{}'\nproof = [{}]",
                           paper_claims().contents, more, check, proof)});
  return Lifter(file, ample_time).decide(file.claims.back());
}

void check_gap(const Decision& decision, const std::string& cause) {
  CHECK(decision.verdict == Verdict::undecided);
  CHECK_THAT(decision.detail, mentions(cause));
}

}  // namespace

TEST_CASE("each rule lifts a true line and stops at a false one") {
  CHECK(lift("norm(dx) <= 2*delta",
             "{ rule = 'norm', show = 'norm(dx) <= norm(r) + norm(b)' }, { from = [1, 'monotone'] }")
            .verdict == Verdict::proved);
  check_gap(lift("norm(dx) <= 1.9*delta",
                 "{ rule = 'norm', show = 'norm(dx) <= norm(r) + norm(b)' }, { from = [1, 'monotone'] }"),
            "line 2");
  CHECK(lift("sum(p) <= n + norm(p)^2/4",
             "{ rule = 'sum', show = 'sum(p) <= n + 1/4*norm(p)^2' }, { from = [1] }")
            .verdict == Verdict::proved);
  check_gap(lift("sum(p) <= 0.99*n + 1/4*norm(p)^2", "{ rule = 'sum' }"), "does not follow");
  CHECK(lift("max(p) <= 2*delta", "{}").verdict == Verdict::proved);
  CHECK(lift("min(v) <= max(v)", "{}").verdict == Verdict::proved);
  CHECK_THAT(lift("n < 0", "{ from = ['assume'] }", "assume = ['delta < 0']").detail, mentions("vacuous"));
  check_gap(lift("max(p) <= 1.99*delta", "{}"), "does not follow");
}

TEST_CASE("the rules do not prove what holds only in one dimension") {
  check_gap(lift("norm(p) <= max(abs(p))", "{}"), "does not follow");
  check_gap(lift("p <= min(p)", "{}"), "does not follow");
  check_gap(lift("sum(abs(p)) <= norm(p)", "{ rule = 'sum' }"), "needs terms");
  check_gap(lift("norm(p - p) <= norm(p + p*0 + v) - norm(v)", "{ rule = 'norm' }"), "needs terms");
  check_gap(lift("norm(p - p) <= norm(p) + -1*norm(abs(p))", "{ rule = 'norm' }"), "does not follow");
  check_gap(lift("norm(v - v + 1) <= 1*n", "{ rule = 'norm' }"), "needs terms");
}

TEST_CASE("naming premises proves nothing") {
  check_gap(lift("delta_plus <= delta^2/100", "{ from = ['assume', 'lemma-4.4.quadratic'] }"),
            "does not follow");
  check_gap(lift("1 < 0", "{ show = '0 < 1' }"), "no line");
  check_gap(lift("1 < 0", "{ from = ['mine'] }"), "not proved");
  check_gap(lift("1 < 0", "{ from = [1] }"), "no earlier line");
  check_gap(lift("min(x_plus) > 0", "{ from = ['start-condition'] }"), "not proved");
  check_gap(lift("min(v_plus) > 1/2", "{ from = ['lemma-4.4.v'] }", "assume = ['delta < 1/2']"),
            "does not follow");
  check_gap(lift("min(v) > 1/2", "{ from = ['domain'] }", ""), "speaks of the start");
  check_gap(lift("0 <= dxdy", "{ from = ['lemma-4.1.lower'] }", "waives = ['monotone']"), "waives");
  check_gap(lift("delta_plus >= 0", "{}", ""), "not yet known to be defined");
  check_gap(lift("1/dxdy*0 == 0", "{ opaque = ['1/dxdy'] }", ""), "not yet known to be defined");
}

TEST_CASE("the claims of each built-in direction are proved, and hold on runs") {
  for (const auto& [name, domain] : {std::pair{"phi-t", "(0, inf)"},
                                     {"phi-sqrt", "(0, inf)"},
                                     {"phi-t-minus-sqrt", "(1/4, inf)"},
                                     {"phi-quadratic", "(0, inf)"}}) {
    INFO(name);
    const ClaimsFile file = load_claims(name);
    const auto decisions = decide_claims(file, ample_time);
    CHECK(decisions.size() == file.claims.size());
    for (const auto& [id, decision] : decisions) CHECK(decision.verdict == Verdict::proved);
    CHECK(domain_of(Direction(file.standing.direction)) == domain);
    for (const char* arithmetic : {"double", "quad", "interval"}) {
      const std::string command =
          fmt::format("audit {} --json --eps 1e-3 --direction '{}' --arith {}",
                      own_data("reference/mixed5.json"), file.standing.direction, arithmetic);
      const Output output = hlcp(fmt::format("{} --claims {}", command, name));
      CHECK(output.status == 0);
      CHECK(output.json()["within_assumptions"] == true);
      CHECK(hlcp(command).json()["within_assumptions"] == (std::string(name) == "phi-t-minus-sqrt"));
    }
  }
  CHECK(domain_of(Direction("3*t - t^2")) == "(0, 3/2)");
  CHECK_THROWS_WITH(Direction("1/t"), mentions("phi'(1) > 0"));
}

}  // namespace hlcp::test
