#include <fmt/core.h>

#include "proofs_check/tighten/verify.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

/// Runs tighten, checks its certificate and replays its witness.
Json tighten(const std::string& arguments) {
  const Scratch scratch;
  Json result = hlcp(fmt::format("tighten --json --out {} {}", scratch / "out", arguments)).json();
  if (!result["certificate"].is_null())
    CHECK(hlcp("verify " + result["certificate"].get<std::string>()).status == 0);
  const Output replay = hlcp("audit --json --max-iter 1 " + result["witness"].get<std::string>());
  CHECK(replay.status == 1);
  CHECK(replay.json()["monotone"] == true);
  return result;
}

template <std::invocable<Json&> Change>
std::string flaw_after(Change change) {
  Json certificate = Json::parse(to_json(shipped_certificate()));
  change(certificate);
  return find_flaw(read_certificate({"changed", dump(certificate)})).value_or("none");
}

}  // namespace

TEST_CASE("the safe step of the paper's direction is bracketed") {
  for (const auto& [min_n, least] : {std::pair{1, 0.49}, {4, 2.0 / 3}, {100, 0.85}}) {
    const Json result = tighten(fmt::format("--min-n {}", min_n));
    CHECK(result["proved_c"] >= least);
    CHECK(result["refuted_c"] > result["proved_c"]);
    CHECK(result["refuted_c"] <= 1.03 * result["proved_c"].get<double>());
  }
}

TEST_CASE("other directions and radii are bracketed by the same code", "[repeat]") {
  for (const char* arguments : {"--direction t", "--direction 'sqrt(t)'", "--direction t --tau 1/4",
                                "--tau 1/4", "--direction 't^2-t+sqrt(t)'", "--tau auto"}) {
    INFO(arguments);
    const Json result = tighten(arguments);
    CHECK(result["refuted_c"] > result["proved_c"]);
    CHECK(result["refuted_c"] <= 1.05 * result["proved_c"].get<double>());
  }
}

TEST_CASE("the radius may be a formula with an irrational value") {
  const Json result = tighten("--direction t --tau '1/sqrt(2)'");
  CHECK_THAT(result["theorem"].get<std::string>(), mentions("delta <= 1/sqrt(2)"));
  CHECK(result["proved_c"] > 0.85);
  CHECK(result["refuted_c"] < 0.865);
  CHECK(hlcp("tighten --tau 'sqrt(-1)'").status == 2);
  CHECK_THAT(flaw_after([](Json& c) { c["tau"] = "sqrt(0.24)"; }), mentions("above tau^2"));
  CHECK_THAT(flaw_after([](Json& c) { c["tau"] = "sqrt(0.26)"; }), mentions("window"));
  CHECK_THROWS_WITH(flaw_after([](Json& c) { c["tau"] = "-sqrt(1/4)"; }), mentions("positive"));
  const Scratch scratch;
  for (const char* tau : {"-sqrt(1/4)", "0", "-1/2"}) {
    Json certificate = Json::parse(to_json(shipped_certificate()));
    certificate["tau"] = tau;
    const Output verdict = hlcp("verify --json " + scratch.write("changed.json", dump(certificate)));
    CHECK(verdict.status == 1);
    CHECK(verdict.json()["valid"] == false);
    CHECK_THAT(verdict.json()["reason"].get<std::string>(), mentions("positive"));
  }
}

TEST_CASE("no c is safe for a large radius, or where delta is small near the boundary") {
  for (const char* arguments : {"--tau 0.76", "--direction 'log(t)' --tau 1/4"}) {
    const Json result = tighten(arguments);
    CHECK(result["proved_c"].is_null());
    CHECK(result["no_safe_c"] == true);
  }
}

TEST_CASE("verify rejects a changed certificate") {
  const std::vector<std::pair<std::string, std::function<void(Json&)>>> changes{
      {"none", [](Json&) {}},
      {"above tau^2", [](Json& c) { c["c"] = "0.69"; }},
      {"no slab covers", [](Json& c) { c["min_n"] = 3; }},
      {"no slab covers", [](Json& c) { c["slabs"].erase(0); }},
      {"no slab covers", [](Json& c) { c["slabs"].erase(1); }},
      {"no slab covers", [](Json& c) { c["slabs"].clear(); }},
      {"negative", [](Json& c) { c["slabs"][0]["lambda2"] = -1; }},
      {"pointwise", [](Json& c) { c["slabs"][0]["lambda1"] = "0.1438"; }},
      {"pointwise", [](Json& c) { c["slabs"][0]["lambda2"] = 0; }},
      {"pointwise", [](Json& c) { c["slabs"][1]["ell"] = "0.322"; }},
      {"pointwise", [](Json& c) { c["slabs"][0]["theta"][1] = c["slabs"][1]["theta"][1]; }},
      {"window", [](Json& c) { c["window"][1] = 2; }},
      {"window", [](Json& c) { c["tau"] = "0.6"; }},
      {"window", [](Json& c) { c["direction"] = "log(t)"; }}};
  for (const auto& [cause, change] : changes) CHECK_THAT(flaw_after(change), mentions(cause));
}

TEST_CASE("the corner where the pointwise inequality is tight is checked too") {
  // Near theta = 0 the inequality needs ell >= r'(1)^2 = 1/4, however thin the slab.
  const auto thin = [](const char* ell) {
    return flaw_after([&](Json& c) {
      c["min_n"] = 1'000'000'000'000;
      c["c"] = "0.1";
      c["slabs"] =
          Json::array({{{"theta", {0, "1e-7"}}, {"ell", ell}, {"lambda1", "0.5"}, {"lambda2", "0.3"}}});
    });
  };
  CHECK(thin("0.26") == "none");
  CHECK_THAT(thin("0.2499"), mentions("pointwise"));
}

TEST_CASE("the worst step replays in interval arithmetic") {
  const Scratch scratch;
  for (const auto& [arguments, expected] : {std::pair{"-n 100", 0.2379},
                                            {"-n 4 --theta '0.684/sqrt(n)'", 0.5},
                                            {"-n 10000 --theta '0.879/sqrt(n)'", 0.5}}) {
    const Json worst = hlcp(fmt::format("worst-case --json --out {} {}", scratch / "out", arguments)).json();
    CHECK(worst["delta_next"].get<double>() == Approx(expected).margin(5e-4));
    CHECK(hlcp(fmt::format("audit {} --max-iter 1 --json --trace {}", worst["witness"].get<std::string>(),
                           scratch / "trace"))
              .json()["monotone"] == true);
    const Json step = json_lines(scratch / "trace").at(0);
    CHECK(step["delta"][1] <= 0.5);
    CHECK((step["delta_next"][0] <= worst["delta_next"] && worst["delta_next"] <= step["delta_next"][1]));
  }
}

}  // namespace hlcp::test
