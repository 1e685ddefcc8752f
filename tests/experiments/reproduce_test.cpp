#include <fmt/core.h>

#include <set>

#include "tests/support/support.hpp"

namespace hlcp::test {

TEST_CASE("reproduce gives the known verdicts, with witnesses that replay") {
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
  std::set<std::string> refuted;
  for (const Json& claim : ledger["claims"]) {
    if (claim["verdict"] == "refuted") refuted.insert(claim["id"].get<std::string>());
    if (claim["verdict"] != "refuted") CHECK(claim["verdict"] == "proved");
    if (claim["verdict"] == "proved")
      CHECK((claim["evidence"] == "certificate" && claim["vacuous"] == false));
    if (claim["scope"] == "scalar" || claim["verdict"] == "proved")
      CHECK(hlcp("verify " + claim["certificate"].get<std::string>()).status == 0);
  }
  CHECK_THAT(output.out, mentions("The claims stand once some lines are repaired"));
  CHECK(refuted == std::set<std::string>{"scaled-product", "eq-9", "eq-12", "lemma-4.2.implication", "eq-14",
                                         "ratio-bound", "above-eq-18", "regrouped-bound", "eq-19", "eq-20",
                                         "constant-sum", "lemma-4.6.triangle", "final-constant",
                                         "start-condition", "lemma-4.7.gap"});
  CHECK(claim_in(ledger, "ratio-bound")["witness"]["t"] == "1");
  CHECK(claim_in(ledger, "theorem-4.1")["method"] == "induction");
  CHECK(ledger["safe_step"]["verdict"] == "proved");
  CHECK(ledger["safe_step"]["violations"] == 0);
  CHECK(ledger["safe_step"]["iterations"]["random-monotone-4"] <= 50);
  for (const char* id : {"lemma-4.1.upper.sharp", "eq-18.sharp", "lemma-4.5.sharp"}) {
    const Json stress = claim_in(ledger, id)["stress"];
    CHECK(stress["closeness"] > 0.99);
    CHECK(claim_in(hlcp("audit --json " + stress["witness"].get<std::string>()).json(), id)["held"] == 1);
  }
  const std::string page = contents(scratch / "out/report.html");
  for (const char* name : {"iterations", "run", "width", "safe-step", "sides-eq-18", "precision-deviation"}) {
    CHECK(contents(scratch / fmt::format("out/figures/{}.svg", name)).starts_with("<svg"));
    CHECK(contents(scratch / fmt::format("out/figures/{}.csv", name)).starts_with("series,"));
  }
  CHECK_THAT(page.substr(0, page.find("<h2>Conclusion")),
             mentions(">Yes.<") && mentions("#claim-theorem-4.1") && mentions("has 9 false lines") &&
                 mentions(">15 lines.<") && mentions(">18 times as long.<") && mentions("<svg"));
  for (const Json& claim : ledger["claims"]) {
    const std::string id = claim["id"];
    CHECK_THAT(page, mentions("xlink:href=\"#claim-" + id + '"') && mentions("id=\"claim-" + id + '"'));
  }
  // The centred start has delta = delta_plus = 0.
  const Json checks = claim_in(ledger, "lemma-4.4.quadratic")["checks"];
  CHECK((checks["smallest_margin_at"] == 1 && checks["moving_margin_at"] > 1 &&
         checks["moving_margin"][0] > 0));
  CHECK_THAT(page, mentions("over the steps that move") && !mentions("move: 0,"));
  const std::string errata = compiled_latex(scratch / "out/errata.tex");
  CHECK(std::ranges::count(errata, '\f') <= 2);
  for (const std::string& id : refuted) CHECK_THAT(errata, mentions(id));
  CHECK_THAT(load_in_browser(scratch / "out/report.html"),
             mentions("<mfrac>") && mentions("hlcp prove --only eq-12.repaired"));
  CHECK(hlcp("report " + scratch / "out").status == 0);
  CHECK(contents(scratch / "out/report.html") == page);
  for (const Json& line : json_lines(scratch / "out/violations.jsonl")) {
    if (line["within_assumptions"] == true) CHECK(line["claim"] == "lemma-4.7.gap");
  }
}

TEST_CASE("reproduce fails on a claim that only a stressed step breaks", "[repeat]") {
  const Scratch scratch;
  const std::string claims = scratch.write(
      "c.toml",
      "[[claim]]\nid = 'mine'\nscope = 'step'\nassume = 'delta > 0.45'\ncheck = 'delta_plus <= 0.2'\n");
  const Output output = hlcp(fmt::format("reproduce --json --claims {} --out {}", claims, scratch / "out"));
  CHECK(output.status == 1);
  CHECK(claim_in(output.json(), "mine")["verdict"] == "refuted");
}

TEST_CASE("reproduce says that the claims stand only if each is proved", "[repeat]") {
  const Scratch scratch;
  const auto reproduce = [&](const std::string& claims) {
    return hlcp(fmt::format("reproduce --json --claims {} --out {}", claims, scratch / "out"));
  };
  const Output too_long = reproduce(own_data("faults/step-too-long.toml"));
  CHECK(too_long.status == 1);
  const std::string witness = claim_in(too_long.json(), "invariant")["witness"];
  CHECK(hlcp("audit --json " + witness).json()["within_assumptions"] == true);
  CHECK(hlcp("audit " + witness).status == 1);

  const std::string claim =
      "standing = { direction = 't', theta = '1/2' }\n[[claim]]\nid = 'a'\nscope = 'step'\ncheck = ";
  CHECK_THAT(reproduce(scratch.write("c.toml", claim + "'norm(v) < 2*sum(v)'")).json()["conclusion"].dump(),
             !mentions("stand.") && mentions("only checked, not proved: a"));
  CHECK(reproduce(scratch.write("c.toml", claim + "'n > 0'")).json()["conclusion"][0] == "The claims stand.");
  const Output empty_repair = reproduce(scratch.write("c.toml", R"toml(
    case = [{ name = "small", n = 4, max_iter = 1 }]
    claim = [{ id = "a", scope = "scalar", check = "1 > 2" },
             { id = "a.repaired", scope = "scalar", vars = { t = "(0, 1)" }, assume = "t > 2", check = "1 > 2" }])toml"));
  CHECK(empty_repair.status == 1);
  CHECK_THAT(empty_repair.json()["conclusion"].dump(), mentions("no repair that stands: a"));
  const std::string absurd = scratch.write("c.toml", R"toml(
    standing = { direction = "t", theta = "1/4", start = { large = "theta > 1/2" } }
    claim = [{ id = "a", scope = "step", check = "delta < 0", proof = [{ from = ["theta", "large"] }] }])toml");
  CHECK_THAT(reproduce(absurd).json()["conclusion"].dump(), !mentions("stand.") && mentions("say nothing"));
}

TEST_CASE("reproduce needs an example of each theorem", "[repeat]") {
  const Scratch scratch;
  const auto reproduce = [&](const std::string& claims) {
    return hlcp(fmt::format("reproduce --json --claims {} --out {}", claims, scratch / "out")).json();
  };
  const Json vacuous = reproduce(own_data("faults/vacuous.toml"));
  CHECK(claim_in(vacuous, "theorem")["vacuous"] == true);
  CHECK_THAT(vacuous["conclusion"].dump(), !mentions("claims stand") &&
                                               mentions("nothing meets their assumptions") &&
                                               mentions("Of 1 claim, 1 is proved"));
  CHECK_THAT(contents(scratch / "out/report.html"), !mentions(">Yes.<"));

  const Json open = reproduce(scratch.write("c.toml", R"toml(
    method = { theta = "1/(4*sqrt(n))", stage = [{ phi = "sqrt(t)", mu = "(1 - theta)*mu" }] }
    [[claim]]
    id = "a"
    scope = "run"
    assume = "iterations < 0"
    check = "gap <= eps")toml"));
  CHECK((claim_in(open, "a")["verdict"] == "proved" && claim_in(open, "a")["vacuous"].is_null()));
  CHECK_THAT(open["conclusion"].dump(), !mentions("claims stand") && mentions("No example was found"));
  CHECK_THAT(contents(scratch / "out/report.html"), !mentions(">Yes.<"));
}

}  // namespace hlcp::test
