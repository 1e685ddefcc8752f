#include <fmt/core.h>

#include <regex>

#include "experiments/report/errata.hpp"
#include "experiments/report/escape.hpp"
#include "experiments/report/ledger_section.hpp"
#include "experiments/report/typeset.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

Json stored_claim(const std::string& id, const char* verdict, const char* scope = "run",
                  const Json& more = Json::object()) {
  Json claim =
      Json::parse(R"({"method": "m", "witness": null, "detail": "", "about": "", "vars": {}, "assume": [],
                               "check": "n > 0", "rests_on": [], "trusts": [], "evidence": null})");
  claim.update({{"id", id}, {"verdict", verdict}, {"scope", scope}});
  if (claim["verdict"] == "proved")
    claim.update({{"evidence", "certificate"}, {"vacuous", false}, {"example", {{"n", "4"}}}});
  claim.update(more);
  return claim;
}

Json stored_ledger(const std::vector<Json>& claims, const Json& more = Json::object()) {
  Json ledger = Json::parse(
      R"({"title": "T", "conclusion": [], "claims_file": "", "definitions": {}, "readings": [], "runs": []})");
  ledger["claims"] = claims;
  ledger.update(more);
  return ledger;
}

std::string page_of(const Json& ledger, const Scratch& scratch) {
  Page page(scratch / "");
  add_ledger(page, StoredLedger(ledger), {{"figures", Json::array()}});
  CHECK(page.write("T", {}) == 0);
  return contents(scratch / "report.html");
}

std::string first_screen_of(const std::vector<Json>& claims, const Json& more = Json::object()) {
  const std::string page = page_of(stored_ledger(claims, more), Scratch());
  return page.substr(0, page.find("<h2>Conclusion"));
}

TEST_CASE("the first screen says yes only to a theorem that stands") {
  const Json proved = stored_claim("a", "proved");
  CHECK_THAT(first_screen_of({proved}), mentions(">Yes.<") && mentions(">None.<"));
  Json unreliable = proved;
  unreliable.erase("evidence");
  Json earlier = proved;
  earlier.erase("vacuous");
  const Json rejected =
      Json::parse(R"({"coq": {"exported": true, "checked": false, "note": null, "reason": "no"}})");
  for (const Json& claim : {stored_claim("a", "checked"), stored_claim("a", "undecided"), unreliable, earlier,
                            stored_claim("a", "proved", "run", {{"vacuous", true}}),
                            stored_claim("a", "proved", "run", {{"vacuous", nullptr}}),
                            stored_claim("a", "proved", "run", rejected)}) {
    INFO(claim);
    CHECK_THAT(first_screen_of({claim}), mentions(">Not shown.<") && !mentions("class=\"good\""));
  }
  const auto beside = [&](const char* scope, const Json& vacuous) {
    return first_screen_of({proved, stored_claim("b", "proved", scope, {{"vacuous", vacuous}})});
  };
  CHECK_THAT(beside("step", nullptr), mentions(">Yes.<") && mentions("are met at n = 4"));
  CHECK_THAT(beside("step", true), !mentions(">Yes.<"));
  CHECK_THAT(beside("run", nullptr), !mentions(">Yes.<"));
  CHECK_THAT(StoredLedger(stored_ledger({earlier})).warning(), mentions("did not check that anything meets"));
  CHECK_THAT(first_screen_of({stored_claim("a", "proved", "step")}),
             mentions("None is stated") && !mentions(">Yes.<"));
  CHECK_THAT(first_screen_of({stored_claim("a", "refuted"), stored_claim("a.repaired", "proved")}),
             mentions(">No.<") && mentions("Each has a repair that is proved") && !mentions(">Yes.<"));
  CHECK_THAT(first_screen_of({stored_claim("a", "refuted"), stored_claim("a.repaired", "checked")}),
             mentions("no proved repair"));
  CHECK_THAT(first_screen_of({proved, stored_claim("b", "proved"), stored_claim("c", "refuted")}),
             mentions(">No.<"));
  CHECK_THAT(first_screen_of({proved, stored_claim("b", "checked", "run", {{"rests_on", {"a"}}})}),
             !mentions(">Yes.<"));
  CHECK_THAT(first_screen_of(
                 {stored_claim("a", "refuted"), stored_claim("b", "proved", "run", {{"rests_on", {"a"}}})}),
             mentions(">No.<"));
  CHECK_THAT(first_screen_of({proved}, {{"failed_runs", {"mine"}}}), mentions("The method fails"));
}

TEST_CASE("the first screen calls a step longer only if that is proved") {
  const auto screen = [](const char* verdict, double stated, double refuted) {
    Json more =
        Json::parse(R"json({"method": {"class": "monotone", "theta": "1/sqrt(n)", "stage": []}})json");
    more["safe_step"] = {{"verdict", verdict}, {"c", 0.5}, {"theorem", ""}};
    more["step_constants"] = {{"min_n", 4}, {"stated_c", stated}, {"proved_c", 0.5}, {"refuted_c", refuted}};
    return first_screen_of({}, more);
  };
  CHECK_THAT(screen("proved", 0.3, 0.6), mentions(">1.66 times as long.<"));
  CHECK_THAT(screen("proved", 0.55, 0.6), mentions("No longer step was proved"));
  CHECK_THAT(screen("proved", 0.6, 0.6), mentions("The stated one misses its radius"));
  CHECK_THAT(screen("undecided", 0.3, 0.6), mentions("No step was proved safe") && !mentions("#longer-step"));
}

TEST_CASE("a false line touches what rests on it or on its repair, even round a circle") {
  const auto resting = [](const char* id, const char* premise) {
    return stored_claim(id, "proved", "step", {{"rests_on", {premise}}});
  };
  const Json document = stored_ledger(
      {stored_claim("a", "refuted"), stored_claim("a.repaired", "refuted"),
       stored_claim("a.repaired.repaired", "proved"),
       stored_claim("b", "proved", "step", {{"rests_on", Json::array({"a.repaired.repaired", "c"})}}),
       resting("c", "b"), resting("d", "d")});
  const StoredLedger ledger(document);
  CHECK(ledger.touched_by(*ledger.claims()[0]) ==
        StoredLedger::Claims{ledger.claims()[3], ledger.claims()[4]});
  const Scratch scratch;
  CHECK_THAT(page_of(document, scratch), mentions("id=\"claim-a.repaired.repaired\""));
  CHECK_THAT(contents(scratch / "figures/proof-map.dot"),
             mentions(R"("claim-b" -> "claim-c" [tooltip="is used by", color="#d55e00")") &&
                 mentions(R"("claim-d" -> "claim-d" [tooltip="is used by"];)"));
}

TEST_CASE("a user's text stays text in the map, the cards and the errata") {
  const std::string text = R"(<b>"];\N\input{x}$&amp;%_#^~ δ≤√2 é ą 定理 😀 \)";
  const Json words{{"about", text + "\n\n\x7F"},
                   {"detail", text},
                   {"check", text},
                   {"stage", text},
                   {"waives", {"size"}},
                   {"found_proof", text},
                   {"vars", {{"x_y_z", text}}}};
  const Json document = stored_ledger({stored_claim(text, "refuted", "step", words),
                                       stored_claim(text + ".repaired", "undecided", "step", words),
                                       stored_claim("b", "proved", "run", {{"rests_on", {text}}})},
                                      {{"title", text}});
  const Scratch scratch;
  page_of(document, scratch);
  CHECK_THAT(load_in_browser(scratch / "report.html"),
             mentions(R"(&lt;b&gt;"];\N\input{x}$&amp;amp;%_#^~ δ≤…</text>)") && !mentions("<b>"));
  CHECK_THAT(compiled_latex(scratch.write("errata.tex", errata_latex(StoredLedger(document)))),
             mentions("input{x}$&amp;%") && mentions("[U+5B9A]") && mentions("size") &&
                 mentions("(undecided)") && !mentions("(proved)"));
  CHECK_THAT(compiled_latex(scratch.write("errata.tex", errata_latex(StoredLedger(stored_ledger({}))))),
             mentions("No claim was refuted"));
}

TEST_CASE("reproduce is brief on a terminal, unless all is asked for") {
  const Scratch scratch;
  std::string claims = "standing = { direction = 't', theta = '1/2' }\n[[case]]\nname = 'small'\nn = 4\n";
  for (int i = 0; i < 20; ++i)
    claims += fmt::format("[[claim]]\nid = 'c{0}'\nscope = 'scalar'\ncheck = '{0} < 1'\n", i);
  const std::string command = fmt::format("'{}' reproduce --claims {} --out {}", HLCP_PROGRAM,
                                          scratch.write("c.toml", claims), scratch / "out");
  const auto on_terminal = [&](const char* more) {
    Output output = run_shell(
        fmt::format("script -qec \"stty cols 72; {} {} 2>/dev/null\" /dev/null </dev/null", command, more));
    std::erase(output.out, '\r');
    return output;
  };
  const Output brief = on_terminal("");
  CHECK(brief.status == 1);
  CHECK_THAT(brief.out,
             mentions("19 are refuted") && mentions("\nc1 ") && mentions("and 3 more") && !mentions("\nc0 "));
  const Text text{"", brief.out};
  CHECK(lines_of(text).size() < 28);
  for (const Line& line : lines_of(text)) CHECK(character_count(line.text) <= 72);
  CHECK_THAT(on_terminal("--all").out, mentions("\nc0 ") && mentions("\nc19 ") && mentions("\nConclusion\n"));
}

TEST_CASE("formulas are typeset as they were written") {
  const auto latex = [](const char* text) {
    return std::regex_replace(typeset(text).latex, std::regex(" "), "");
  };
  CHECK(latex("(1/27 + 3/4)*sqrt(n) <= -t^2") ==
        R"(\left(\frac{1}{27}+\frac{3}{4}\right)\,\sqrt{n}\le-{t}^{2})");
  CHECK(latex("a/b/c - (d - e)") == R"(\frac{a/b}{c}-\left(d-e\right))");
  CHECK(latex("a/b*(c + 1)/d") == R"(\frac{a}{b}\cdot\frac{c+1}{d})");
  CHECK(latex("1/(a/b*c/(d*e))") == R"(\frac{1}{\left(a/b\right)\,c/\left(d\,e\right)})");
  CHECK(latex("2*3^(k/2 - 1)") == R"(2\cdot{3}^{k/2-1})");
  CHECK(latex("dot(x, y) < dot(x + 1, y)") == R"({x}^{T}y<\mathrm{dot}\left(x+1,y\right))");
  CHECK(latex("dot(x*y, v)") == R"(\mathrm{dot}\left(x\,y,v\right))");
  CHECK(latex("dot(x, y)^2 + mu0^2") == R"({\left({x}^{T}y\right)}^{2}+{\left({\mu}^{0}\right)}^{2})");
  CHECK(latex("1e-3*mu - 2.5e4^2") == R"({10}^{-3}\,\mu-{\left(2.5\cdot{10}^{4}\right)}^{2})");
  CHECK(latex("t in (0, 1]") == R"(t\in\left(0,1\right])");
  CHECK(typeset("<b> &").html == "<code>&lt;b&gt; &amp;</code>");
}

}  // namespace
}  // namespace hlcp::test
