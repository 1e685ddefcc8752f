#include <fmt/core.h>

#include "tests/support/claims.hpp"

namespace hlcp::test {
namespace {

Output prove_file(const std::string& path, const std::string& options) {
  return hlcp(fmt::format("prove {} --timeout {} {}", path, ample_time, options));
}

}  // namespace

TEST_CASE("a file with no proofs is decided whole, with certificates and witnesses that replay") {
  const Scratch scratch;
  const Output output = prove_file(own_data("faults/no-proofs.toml"), "--json --out " + scratch / "out");
  CHECK(output.status == 1);
  const Json answer = output.json();
  for (const Json& claim : answer["claims"]) {
    const auto id = claim["id"].get<std::string>();
    INFO(id);
    REQUIRE(claim["verdict"] == (id.starts_with("true") ? "proved" : "refuted"));
    if (claim["verdict"] == "proved") {
      CHECK(hlcp("verify " + claim["certificate"].get<std::string>()).status == 0);
      CHECK_THAT(claim["found_proof"].get<std::string>(), mentions("proof = ["));
    } else {
      CHECK(claim_in(hlcp("audit --json " + claim["witness"].get<std::string>()).json(), id)["violated"] ==
            1);
    }
  }
}

TEST_CASE("prove shows how it read a formula, the proof that it found, and the best constants") {
  const Scratch scratch;
  const std::string path = scratch.write("draft.toml", R"toml(
    standing = { direction = "√t", start.radius = "δ < 1/2" }
    [[claim]]
    id = "quadratic"
    scope = "step"
    assume = "δ < 1/2"
    check = '$\delta_+ \le C\delta^2$'
    best = "C")toml");
  const Json claim = claim_in(prove_file(path, "--json --out " + scratch / "out").json(), "quadratic");
  CHECK(claim["proved_constant"].get<double>() == Approx(0.538).margin(0.002));
  CHECK(claim["refuted_constant"].get<double>() == Approx(0.535).margin(0.001));
  CHECK(hlcp("audit " + claim["witness"].get<std::string>()).status == 1);
  const auto certificate = claim["certificate"].get<std::string>();
  CHECK_THAT(hlcp("verify " + certificate).out, mentions("with C = 0.53"));
  Json forged = Json::parse(contents(certificate));
  forged["claim"][0]["constant"] = "0.53";
  CHECK(hlcp("verify " + scratch.write("forged.json", forged.dump())).status == 1);
  if (is_sanitized) return;
  CHECK_THAT(prove_file(path, "").out, mentions("as delta_plus <= C*delta^2") &&
                                           mentions("constant = \"0.53") && mentions("is refuted"));
}

TEST_CASE("new writes a draft whose lemmas and theorem are proved") {
  const Scratch scratch;
  const std::string path = scratch / "draft.toml";
  CHECK(hlcp("new --direction '1/t'").status == 2);
  CHECK_THAT(hlcp("new --direction 'log(t)' --tau 1/2").err, mentions("does not pass tau"));
  CHECK_THAT(hlcp("new --direction t -o " + scratch.write("mine.toml", "mine")).err,
             mentions("exists already"));
  CHECK(contents(scratch / "mine.toml") == "mine");
  if (is_sanitized) return;
  REQUIRE(hlcp(fmt::format("new --direction 't - √t' --timeout {} -o {}", ample_time, path)).status == 0);
  CHECK_THAT(contents(path), mentions("min(v) > 1/2") && mentions("constant = \"1.12"));
  const Output output = prove_file(path, "--json --out " + scratch / "out");
  CHECK(output.status == 0);
  const auto theorem = claim_in(output.json(), "theorem")["certificate"].get<std::string>();
  CHECK_THAT(hlcp("verify --json " + theorem).out, mentions("at the end of every run"));
}

TEST_CASE("an equality with no written proof counts as held in an audit") {
  const Scratch scratch;
  const std::string claims = scratch.write("claims.toml", R"toml(
    method = { theta = "1/(2*sqrt(n))", stage = [{ phi = "t", mu = "(1 - theta)*mu" }] }
    claim = [{ id = "gap", scope = "step", check = "gap_plus == mu*(n + dxdy)" }])toml");
  const Json gap = claim_in(
      hlcp(fmt::format("audit {} --json --eps 0.1 --claims {}", own_data("reference/lcp4.json"), claims))
          .json(),
      "gap");
  CHECK(gap["undecided"] == 0);
  CHECK(gap["held_by_proof"] > 0);
}

TEST_CASE("tighten proves a step for a direction with a pole at an irrational t") {
  const Scratch scratch;
  const Json answer = hlcp("tighten --json --direction 't*log(t)' --out " + scratch / "out").json();
  REQUIRE(answer["proved_c"].is_number());
  CHECK(answer["proved_c"] > 0.99 * answer["refuted_c"].get<double>());
}

}  // namespace hlcp::test
