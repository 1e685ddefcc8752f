#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {

TEST_CASE("reproduce refutes the false claims with witnesses that replay") {
  const Scratch scratch;
  const Output output = hlcp("reproduce --out " + scratch / "out");
  REQUIRE(output.status == 0);
  const Json ledger = Json::parse(contents(scratch / "out/ledger.json"));
  for (const std::string id : {"start-condition", "lemma-4.7.gap"}) {
    const Json claim = claim_in(ledger, id);
    CHECK(claim["verdict"] == "refuted");
    CHECK(claim_in(ledger, id + ".repaired")["verdict"] != "refuted");
    CHECK(claim_in(hlcp("audit --json " + claim["witness"].get<std::string>()).json(), id)["violated"] == 1);
  }
  for (const Json& line : json_lines(scratch / "out/violations.jsonl")) {
    if (line["within_assumptions"] == true) CHECK(line["claim"] == "lemma-4.7.gap");
  }
}

TEST_CASE("reproduce fails on a false claim that has no repair") {
  const Scratch scratch;
  const std::string claims =
      scratch.write("c.toml", "[[claim]]\nid = 'mine'\nscope = 'step'\ncheck = 'dxdy <= delta^2/10'\n");
  const Output output = hlcp(fmt::format("reproduce --json --claims {} --out {}", claims, scratch / "out"));
  CHECK(output.status == 1);
  CHECK(claim_in(output.json(), "mine")["verdict"] == "refuted");
}

}  // namespace hlcp::test
