#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {

TEST_CASE("the files of release 1.0.0 open whole") {
  const Scratch scratch;
  std::filesystem::copy(own_data("releases/1"), scratch / "stored", std::filesystem::copy_options::recursive);
  const auto run = [&](const char* command, const char* name) {
    return hlcp(fmt::format("{} --json {}/{}", command, scratch / "stored", name));
  };
  CHECK(run("verify", "certificate.json").json()["valid"] == true);
  CHECK(claim_in(run("audit", "witness.json").json(), "safe-step")["violated"] == 1);
  CHECK(run("solve", "problem.json").json()["status"] == "solved");

  const Json paper = run("prove --timeout 120", "paper.toml").json();
  CHECK(std::ranges::count_if(paper["claims"],
                              [](const Json& claim) { return claim["verdict"] == "proved"; }) == 68);

  const std::string results = contents(scratch / "stored/results/results.csv");
  CHECK(run("report", "results").json()["runs"] == 2);
  CHECK(contents(scratch / "stored/results/results.csv") == results);
  CHECK(hlcp(fmt::format("run {} --out {}", scratch / "stored/suite.toml", scratch / "stored/results"))
            .status == 0);

  // That release could say "proved" of a false claim, so its ledger opens with a warning.
  CHECK_THAT(run("report", "ledger").json()["conclusion"][0].get<std::string>(),
             mentions("could prove false claims"));
  CHECK_THAT(contents(scratch / "stored/ledger/report.html"),
             mentions("Of 2 claims, 2 are proved") && !mentions("class=\"good\">None"));
}

TEST_CASE("the files of release 1.2.0 open whole") {
  for (const char* name : {"scalar-certificate", "step-certificate", "counterexample", "safe-step"}) {
    INFO(name);
    CHECK(hlcp("verify --json " + own_data(fmt::format("releases/1.2.0/{}.json", name))).json()["valid"] ==
          true);
  }
  const Json then = Json::parse(contents(own_data("releases/1.2.0/verdicts.json")));
  const Json now = hlcp("prove --timeout 120 --json " + own_data("releases/1.2.0/claims.toml")).json();
  for (const Json& claim : then["claims"]) {
    for (const char* key : {"verdict", "check", "assume"})
      CHECK(claim_in(now, claim["id"])[key] == claim[key]);
  }
  for (const Json& reading : then["pasted"]) CHECK(std::ranges::count(now["pasted"], reading) == 1);
}

}  // namespace hlcp::test
