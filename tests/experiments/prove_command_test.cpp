#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {

TEST_CASE("prove shows an example, or warns that a claim is vacuous") {
  const Scratch scratch;
  const std::string claims = scratch.write("c.toml", R"toml(claim = [
    { id = "met", scope = "step", assume = "delta < 1/2", check = "dxdy >= 0" },
    { id = "empty", scope = "scalar", vars = { t = "(0, 1)" }, assume = "t > 2", check = "t < 0" },
    { id = "false", scope = "scalar", check = "2 < 1" }])toml");
  CHECK_THAT(hlcp("prove " + claims).out, mentions("2 proved (1 is vacuous") &&
                                              mentions("# Found for \"met\"") &&
                                              mentions("The assumptions of met are met at n = 4"));
  const Json document = hlcp(fmt::format("prove {} --json --out {}", claims, scratch / "out")).json();
  const Json met = claim_in(document, "met");
  CHECK((met["vacuous"] == false && met["example"]["theta"] == "1/54"));
  for (const char* key : {"certificate", "example_file"})
    CHECK(Path(met[key].get<std::string>()).filename() == met["id"].get<std::string>() + ".json");
  CHECK(hlcp("audit --json " + met["example_file"].get<std::string>()).json()["within_assumptions"] == true);
  CHECK((claim_in(document, "empty")["vacuous"] == true && claim_in(document, "empty")["example"].is_null()));
  CHECK(claim_in(document, "false")["vacuous"].is_null());

  const auto on_terminal = [&](const char* flag) {
    return run_shell(fmt::format(R"(script -qec "'{}' prove {} {}" /dev/null </dev/null)", HLCP_PROGRAM,
                                 claims, flag))
        .out;
  };
  CHECK_THAT(on_terminal(""),
             mentions("refuted") && mentions("--proofs prints the 1 proof") && !mentions("# Found"));
  CHECK_THAT(on_terminal("--proofs"), mentions("# Found"));
}

TEST_CASE("Ctrl-C ends prove with the verdicts that are finished") {
  const Scratch scratch;
  // The first claim is decided before the search for the second begins, and that takes minutes.
  const std::string claims =
      scratch.write("c.toml", contents(own_data("faults/slow-refuter.toml")) +
                                  "[[claim]]\nid = 'quick'\nscope = 'scalar'\ncheck = '1 < 2'\n");
  const Output output = run_shell(fmt::format(
      R"sh((for i in $(seq 1200); do grep -qs quick {2} && break; sleep 0.05; done; printf '\003') | )sh"
      R"sh(script -qfec "exec '{0}' prove {1} --timeout 600" {2})sh",
      HLCP_PROGRAM, claims, scratch / "screen"));
  CHECK(output.status == 130);
  CHECK_THAT(output.out, mentions("1 proved") && mentions("Interrupted, with 1 claim not finished"));
}

}  // namespace hlcp::test
