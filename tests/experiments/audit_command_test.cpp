#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

const std::string lcp4 = own_data("reference/lcp4.json");

}  // namespace

TEST_CASE("audit prints one JSON object and a trace") {
  const Scratch scratch;
  const Output output = hlcp(fmt::format("audit {} --json --trace {}", lcp4, scratch / "trace.jsonl"));
  CHECK(output.status == 0);
  CHECK(output.json()["start"] == "ones");
  CHECK(output.json()["x"][0].size() == 2);
  CHECK(json_lines(scratch / "trace.jsonl").size() == 1061);
  CHECK(hlcp("audit --json --arith quad " + lcp4)
            .json()["gap"]
            .get<std::string>()
            .starts_with("9.93423182440733753640242797"));
  CHECK(hlcp("audit --max-iter 3 " + lcp4).status == 3);
  CHECK(hlcp("audit " + own_data("reference/start-outside-domain.json")).status == 3);
  CHECK(hlcp("audit --as-printed " + own_data("reference/start-outside-domain.json")).status == 1);
}

TEST_CASE("ten thousand violations share a witness that replays") {
  const Scratch scratch;
  REQUIRE(hlcp("generate fathi-horizontal -n 4 -o " + scratch / "p.json").status == 0);
  const std::string claims =
      scratch.write("c.toml",
                    "[define]\n'twice(a)' = '2*a'\n[[claim]]\nid = '../my claim'\nscope = 'step'\nassume = "
                    "['k > 6']\ncheck = 'twice(mu) < mu'\n");
  const Output output = hlcp(fmt::format("audit {} --claims {} --theta 1/600 --arith double --out {}",
                                         scratch / "p.json", claims, scratch / "out"));
  CHECK(output.status == 1);
  CHECK(output.out.size() < 2000);
  const std::vector<Json> log = json_lines(scratch / "out/violations.jsonl");
  REQUIRE(log.size() > 10000);
  CHECK(log.front()["within_assumptions"] == false);
  CHECK(log.back()["confirmed"] == true);
  CHECK(log.back()["witness"] == log.front()["witness"]);

  const Output replay = hlcp(
      fmt::format("audit {} --json --out {}", log.front()["witness"].get<std::string>(), scratch / "again"));
  CHECK(replay.status == 1);
  CHECK(claim_in(replay.json(), "../my claim")["first_violation"] == 7);
  CHECK(json_lines(scratch / "again/violations.jsonl").at(0)["lhs"] == log.front()["interval"]["lhs"]);
}

TEST_CASE("bad input names its cause and exits with 2") {
  const Scratch scratch;
  const auto file = [&](const char* json) { return scratch.write("p.json", json); };
  const auto rejects = [](const std::string& arguments, const char* cause) {
    const Output output = hlcp("audit --json " + arguments);
    CHECK(output.status == 2);
    CHECK(output.out.empty());
    CHECK_THAT(output.err, mentions(cause));
  };
  rejects(file(R"({"M": [[1, 0], [0, 1]], "q": [1]})"), "q has length 1");
  rejects(file(R"({"M": [[1, 0], [0]], "q": [1, 1]})"), "row 2");
  rejects(file(R"({"M": [[NaN]], "q": [1]})"), "p.json:1:9: NaN");
  rejects(file(""), "empty");
  rejects(file(R"({"M": [[1, 0)"), "cut off");
  rejects(file(R"({"M": [[1]], "q": [1], "x0": [1], "y0": [1]})"), "infeasible");
  rejects(file(R"({"M": [[1]], "q": [1], "x0": [0], "y0": [1]})"), "positive");
  rejects(scratch / "absent.json", "cannot open");
  rejects(lcp4 + " --theta 1", "(0, 1)");
  rejects(lcp4 + " --theta=-0.1", "(0, 1)");
  rejects(lcp4 + " --eps 0", "eps must be positive");
  rejects(lcp4 + " --max-iter -1", "max-iter");
  rejects(lcp4 + " --claims " +
              scratch.write("c.toml", "[[claim]]\nid = 'a'\nscope = 'step'\ncheck = 'delta_pluss < 1'"),
          "c.toml:4:10: unknown name 'delta_pluss'; did you mean 'delta_plus'");
  rejects(lcp4 + " --claims " +
              scratch.write("c.toml", "[[claim]]\nid = 'a'\nscope = 'step'\nasume = []\ncheck = 'mu > 0'"),
          "did you mean 'assume'");
}

TEST_CASE("real problems audit cleanly in each arithmetic") {
  const auto root = outside_data("");
  if (!root) return;
  for (const char* name : {"siconos/lcp_deudeu.dat", "siconos/lcp_ortiz.dat", "siconos/lcp_exp_murty.dat",
                           "siconos/lcp_mmc.dat", "siconos/lcp_CPS_1.dat", "diphasic/a201"}) {
    for (const char* arithmetic : {"double", "quad", "interval"}) {
      INFO(name << " in " << arithmetic);
      CHECK(hlcp(fmt::format("audit {}{} --arith {}", *root, name, arithmetic)).status == 0);
    }
  }
  for (const char* name : {"siconos/lcp_CPS_3.dat", "diphasic/a101"})
    CHECK(hlcp("audit --json " + *root + name).json()["monotone"] == false);
  CHECK(hlcp("audit --json " + *root + "diphasic/a101").json()["start"] == "interior");
}

TEST_CASE("no interior is claimed only where there is none") {
  const Scratch scratch;
  const auto audit = [&](const char* json) { return hlcp("audit --json " + scratch.write("a.json", json)); };
  // y = (x2 - x1, x1 - x2) cannot be positive, and y = (x2 - x1, x1 - x2 + 1e-12) can.
  const Output none = audit(R"({"M": [[-1, 1], [1, -1]], "q": [0, 0]})");
  CHECK(none.json()["status"] == "no_start");
  CHECK_THAT(none.out, mentions("it is proved that there is no strictly feasible point"));
  CHECK(audit(R"({"M": [[-1, 1], [1, -1]], "q": [0, 1e-12]})").json()["status"] != "no_start");
}

}  // namespace hlcp::test
