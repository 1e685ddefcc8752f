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

template <std::invocable<Certificate&> Change>
std::string flaw_after(Change change) {
  Certificate certificate = shipped_certificate();
  change(certificate);
  return find_flaw(read_certificate({"changed", to_json(certificate)})).value_or("none");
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

TEST_CASE("other directions and radii are bracketed by the same code") {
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
  CHECK_THAT(flaw_after([](Certificate& c) { c.tau = sqrt(Expr(ratio(24, 100))); }), mentions("above tau^2"));
  CHECK_THAT(flaw_after([](Certificate& c) { c.tau = sqrt(Expr(ratio(26, 100))); }), mentions("window"));
  CHECK_THAT(flaw_after([](Certificate& c) { c.tau = -sqrt(Expr(ratio(1, 4))); }), mentions("positive"));
}

TEST_CASE("no c is safe for a large radius, or where delta is small near the boundary") {
  for (const char* arguments : {"--tau 0.76", "--direction 'log(t)' --tau 1/4"}) {
    const Json result = tighten(arguments);
    CHECK(result["proved_c"].is_null());
    CHECK(result["no_safe_c"] == true);
  }
}

TEST_CASE("verify rejects a changed certificate") {
  const std::vector<std::pair<std::string, std::function<void(Certificate&)>>> changes{
      {"none", [](Certificate&) {}},
      {"above tau^2", [](Certificate& c) { c.c = ratio(69, 100); }},
      {"no slab covers", [](Certificate& c) { c.min_n = 3; }},
      {"no slab covers", [](Certificate& c) { c.slabs.erase(c.slabs.begin()); }},
      {"no slab covers", [](Certificate& c) { c.slabs.pop_back(); }},
      {"no slab covers", [](Certificate& c) { c.slabs.clear(); }},
      {"negative", [](Certificate& c) { c.slabs[0].lambda2 = -1; }},
      {"pointwise", [](Certificate& c) { c.slabs[0].lambda1 /= 2; }},
      {"pointwise", [](Certificate& c) { c.slabs[0].lambda2 = 0; }},
      {"pointwise", [](Certificate& c) { c.slabs.back().ell *= ratio(98, 100); }},
      {"pointwise", [](Certificate& c) { c.slabs[0].theta_high = c.slabs.back().theta_high; }},
      {"window", [](Certificate& c) { c.t_high = 2; }},
      {"window", [](Certificate& c) { c.tau = Expr(ratio(6, 10)); }},
      {"window", [](Certificate& c) { c.direction = "log(t)"; }}};
  for (const auto& [cause, change] : changes) CHECK_THAT(flaw_after(change), mentions(cause));
}

TEST_CASE("the corner where the pointwise inequality is tight is checked too") {
  // Near theta = 0 the inequality needs ell >= r'(1)^2 = 1/4, however thin the slab.
  const auto thin = [](const Rational& ell) {
    return flaw_after([&](Certificate& c) {
      c.min_n = 1'000'000'000'000;
      c.c = ratio(1, 10);
      c.slabs = {{0, power(10, -7), ell, ratio(1, 2), ratio(3, 10)}};
    });
  };
  CHECK(thin(ratio(26, 100)) == "none");
  CHECK_THAT(thin(ratio(2499, 10000)), mentions("pointwise"));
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
