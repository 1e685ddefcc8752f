#include <fmt/core.h>

#include <functional>

#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

/// The file that `prove --out` writes for one of the paper's claims.
Json recorded(const std::string& id) {
  const Scratch scratch;
  const Json claim = hlcp(fmt::format("prove --json --timeout 120 --only {} --out {}", id, scratch / "out"))
                         .json()["claims"][0];
  return Json::parse(contents(claim["certificate"].get<std::string>()));
}

Output verify(const Json& document) {
  const Scratch scratch;
  return hlcp("verify --json " + scratch.write("file.json", document.dump()));
}

using Change = std::function<void(Json&)>;

void check_rejected(const Json& original, int status,
                    const std::vector<std::pair<std::string, Change>>& changes) {
  CHECK(verify(original).status == 0);
  for (const auto& [cause, change] : changes) {
    Json changed = original;
    change(changed);
    const Output output = verify(changed);
    CHECK(output.status == status);
    CHECK_THAT(output.out + output.err, mentions(cause));
  }
}

Json& first_proof(Json& document) { return document["proofs"][0]["statements"][0]; }

}  // namespace

TEST_CASE("verify rejects a changed certificate of a scalar claim") {
  const Json original = recorded("eq-19.repaired");
  CHECK_THAT(verify(original).json()["theorem"].get<std::string>(),
             mentions("given delta in (0, 1/2), where phi_1 = "));
  check_rejected(original, 1,
                 {{"inference", [](Json& c) { c["claim"][0]["vars"]["delta"] = "(0, 1/2]"; }},
                  {"inference", [](Json& c) { c["claim"][0]["check"] = "phi_1/3 < 0.26*delta^2"; }},
                  {"inference", [](Json& c) { c["define"]["s"] = "sqrt(1 - 2*delta^2)"; }},
                  {"still open", [](Json& c) { first_proof(c).erase(first_proof(c).size() - 1); }},
                  {"still open", [](Json& c) { first_proof(c).clear(); }},
                  {"not as many proofs", [](Json& c) { c["proofs"].clear(); }},
                  {"the induction needs",
                   [](Json& c) {
                     c["claim"].push_back({{"id", "more"}, {"scope", "run"}, {"check", "n < 0"}});
                   }},
                  {"no claim", [](Json& c) {
                     c["proofs"].push_back({{"id", "more"}, {"statements", Json::array()}});
                   }}});
  for (std::size_t i = 0; i < original["terms"].size(); ++i) {
    if (!original["terms"][i].contains("number")) continue;
    Json changed = original;
    changed["terms"][i]["number"] = "1001/1000";
    CHECK(verify(changed).status == 1);
  }
  check_rejected(original, 2,
                 {{"earlier term",
                   [](Json& c) {
                     c["terms"][0] = {{"add", {0, 0}}};
                   }},
                  {"term 1: its key",
                   [](Json& c) {
                     c["terms"][1] = {{"norm", {0}}};
                   }},
                  {"2 arguments",
                   [](Json& c) {
                     c["terms"][1] = {{"add", {0}}};
                   }},
                  {"inference 1: contradiction",
                   [](Json& c) {
                     first_proof(c)[0] = {{"contradiction", -1}};
                   }},
                  {"inference 1: signs",
                   [](Json& c) {
                     first_proof(c)[0] = {{"cases", 0}, {"signs", "?"}};
                   }},
                  {"name of an inference", [](Json& c) { first_proof(c)[0] = "trust me"; }},
                  {"proofs", [](Json& c) { c.erase("proofs"); }},
                  {"no [[claim]]", [](Json& c) { c["claim"].clear(); }},
                  {"format", [](Json& c) { c["format"] = 2; }}});
}

TEST_CASE("verify rejects a changed certificate of a step claim, or of one that it cites") {
  const Json original = recorded("lemma-4.4.v");
  CHECK_THAT(verify(original).json()["theorem"].get<std::string>(),
             mentions("eq-15") && mentions("a monotone pair"));
  check_rejected(original, 1,
                 {{"rejected", [](Json& c) { c["claim"][0]["check"] = "min(v_plus) > 0.9"; }},
                  {"line 1", [](Json& c) { c["claim"][0]["assume"].erase(1); }},
                  {"waives", [](Json& c) { c["claim"][0]["waives"] = {"monotone"}; }},
                  {"no line", [](Json& c) { c["claim"][0].erase("proof"); }},
                  {"no earlier line", [](Json& c) { c["claim"].erase(1); }},
                  {"no certificate", [](Json& c) { c["proofs"][0]["statements"].clear(); }},
                  {"cites eq-15", [](Json& c) { c["proofs"][1]["statements"][2].clear(); }},
                  {"cites eq-15",
                   [](Json& c) { c["method"]["stage"][0]["phi"] = c["standing"]["direction"] = "log(t)"; }},
                  {"'delta'", [](Json& c) { c["define"]["delta"] = "0"; }}});
}

TEST_CASE("verify says what was typed, whatever the file defines and its claims are called") {
  const Scratch scratch;
  const std::string claims = scratch.write("c.toml", R"toml(
    define = { n = "3", "f(n)" = "n + 1", "one(t)" = "1" }
    claim = [
      { id = "parameter", scope = "step", check = "f(theta) < 1 + 1/50", proof = [{ from = ["theta", "size"] }] },
      { id = "t < 0.\n\u001b[8m", scope = "step", assume = "one(sqrt(-1)) > 0", check = "mu < 0", proof = [{ from = "assume" }] },
    ])toml");
  const Json listed = hlcp(fmt::format("prove --json --out {} {}", scratch / "out", claims)).json()["claims"];
  CHECK(hlcp("verify " + listed[0]["certificate"].get<std::string>()).status == 0);
  CHECK_THAT(hlcp("verify " + listed[1]["certificate"].get<std::string>()).out,
             mentions("one(sqrt(-1))") && mentions("one(t) = 1") && mentions(R"("t < 0.\n\u001b[8m")"));
  CHECK_THAT(hlcp("prove " + claims).out, !mentions("\x1b"));
}

TEST_CASE("verify rejects a changed counterexample") {
  const Json original = recorded("ratio-bound");
  check_rejected(original, 1,
                 {{"not seen to fail", [](Json& c) { c["point"]["t"] = "1.000001"; }},
                  {"not seen to fail", [](Json& c) { c["point"]["t"] = "1/2"; }}});
  check_rejected(original, 2, {{"point: t", [](Json& c) { c["point"].clear(); }}});
}

TEST_CASE("prove lists every claim, and gives each file a name of its own") {
  const Scratch scratch;
  const Output open = hlcp("prove --json " + scratch.write("open.toml", R"toml(claim = [
    { id = "a", scope = "step", check = "sum(x*y) == mu*sum(v^2)", assume = "n == 2" },
    { id = "b", scope = "scalar", check = "1 < 2" }])toml"));
  CHECK(open.status == 3);
  CHECK(open.json()["claims"].size() == 2);

  const std::string claims = scratch.write("c.toml", R"toml(claim = [
    { id = "../a", scope = "scalar", check = "1 < 2" },
    { id = "../A", scope = "scalar", check = "2 < 3" },
    { id = "run", scope = "run", check = "n > 0" }])toml");
  const Output output = hlcp(fmt::format("prove --json --out {} {}", scratch / "out", claims));
  CHECK(output.status == 3);
  CHECK(claim_in(output.json(), "run")["evidence"].is_null());
  for (const std::string id : {"../a", "../A"}) {
    const Path path = claim_in(output.json(), id)["certificate"].get<std::string>();
    CHECK(path.parent_path() == scratch / "out/certificates");
    CHECK_THAT(hlcp("verify " + path.string()).out, mentions(id + "\":"));
  }
  CHECK(hlcp("prove --only ../a " + claims).status == 0);
}

}  // namespace hlcp::test
