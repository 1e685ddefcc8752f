#include <fmt/core.h>

#include "core/arith/rational.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

const std::string lcp4 = own_data("reference/lcp4.json");

std::vector<Rational> exact(const Json& list) {
  std::vector<Rational> values(list.size());
  std::ranges::transform(list, values.begin(),
                         [](const Json& entry) { return parse_rational(entry.get<std::string>()); });
  return values;
}

}  // namespace

TEST_CASE("a method gives the defaults of audit, and options override them") {
  const Scratch scratch;
  const auto audit = [&](const std::string& more) {
    return hlcp(fmt::format("audit --json {} --claims predictor-corrector {}", lcp4, more));
  };
  const Output own = audit("--trace " + scratch / "trace");
  CHECK(own.status == 0);
  CHECK(own.json()["within_assumptions"] == true);
  const std::vector<Json> trace = json_lines(scratch / "trace");
  CHECK(trace.size() == 2 * own.json()["iterations"].get<std::size_t>());
  CHECK((trace.at(2)["k"] == 2 && trace.at(2)["stage"] == "predictor"));
  CHECK(claim_in(own.json(), "corrector.gap")["held"] == own.json()["iterations"]);

  const Output longer = audit("--theta 0.9 --out " + scratch / "out");
  CHECK(longer.status == 1);
  CHECK(longer.json()["within_assumptions"] == false);
  CHECK_THAT(longer.err,
             mentions("step 1 of the stage predictor is the first to end outside its radius 0.5"));
  const Json line = json_lines(scratch / "out/violations.jsonl").at(0);
  CHECK(line["stage"] == "predictor");
  CHECK(claim_in(hlcp("audit --json " + line["witness"].get<std::string>()).json(),
                 line["claim"])["violated"] == 1);
  CHECK(audit("--zeta 3").status == 2);
}

TEST_CASE("a run certifies its class, refutes it by a step, or leaves it unsettled") {
  const Scratch scratch;
  const auto audit = [&](const std::string& problem, const std::string& more) {
    return hlcp(fmt::format("audit --json {} --claims sqrt-step-p-star --eps 1e-3 {}", problem, more)).json();
  };
  REQUIRE(hlcp("generate p-star -n 6 --kappa 2 -o " + scratch / "p.json").status == 0);
  const Json member = audit(scratch / "p.json", "--kappa 2");
  CHECK((member["class"] == "P*(2)" && member["class_status"] == "certified" &&
         member["within_assumptions"] == true));
  CHECK((member["handicap"] > 0 && member["handicap"] <= 2));
  CHECK(member["class_weights"].size() == 6);

  const std::string csizmadia = own_data("reference/csizmadia6.json");
  for (const char* arithmetic : {"double", "quad", "interval"}) {
    const Json refuted = audit(csizmadia, fmt::format("--kappa 8 --arith {}", arithmetic));
    CHECK((refuted["class_status"] == "refuted" && refuted["within_assumptions"] == false));
    // The first step that moves has y = M x with x + y parallel to e, so x is (3/2)^i.
    CHECK(refuted["handicap"].get<double>() == Approx(8987.0 / 1024));
    const std::vector<Rational> x = exact(refuted["class_witness"]["x"]);
    const std::vector<Rational> y = exact(refuted["class_witness"]["y"]);
    CHECK(y.at(2) == x.at(2) - x.at(1) - x.at(0));
  }
  CHECK(audit(csizmadia, "--kappa 10")["class_status"] == "unsettled");
  CHECK(hlcp("generate skew -n 6 --kappa 2 -o " + scratch / "p.json").status == 2);
}

TEST_CASE("an infeasible start ends when gap and residual are both small") {
  const Scratch scratch;
  // There is no interior, and the residual starts far above the gap.
  const std::string problem = scratch.write("p.json", R"({"M": [[0, 1e4], [-1e4, 0]], "q": [0, 0]})");
  const Json result = hlcp("audit --json --claims infeasible-start --zeta 1 " + problem).json();
  CHECK((result["status"] == "converged" && result["start"] == "infeasible"));
  CHECK((result["residual"][1] <= 1e-8 && result["residual"][0] > 0.9e-8 && result["gap"][1] < 1e-11));
  CHECK(hlcp("audit --json --claims infeasible-start " +
             scratch.write("none.json", R"({"M": [[0]], "q": [-1]})"))
            .json()["status"] == "left_interior");
  CHECK(hlcp("tighten --claims infeasible-start").status == 2);
  CHECK(hlcp("worst-case -n 4 --claims infeasible-start").status == 2);
}

TEST_CASE("a very long run says first how long it will be") {
  const Scratch scratch;
  // The first step leaves the interior, so the run ends at once.
  const std::string problem = own_data("reference/start-outside-domain.json");
  CHECK_THAT(hlcp(fmt::format("audit {} --theta 1e-7", problem)).err,
             mentions("will take about 1951") && mentions("million"));
  CHECK(hlcp(fmt::format("audit {} --theta 1e-7 --max-iter 5", problem)).err.empty());
  CHECK(hlcp(fmt::format("audit {} --theta 1e-5", problem)).err.empty());
}

TEST_CASE("worst-case gives a witness for each stage") {
  const Scratch scratch;
  const Json result =
      hlcp("worst-case --json -n 100 --claims predictor-corrector --theta '0.952/sqrt(n)' --out " +
           scratch / "out")
          .json();
  CHECK(result["stage"] == "predictor");
  CHECK(result["delta_next"].get<double>() == Approx(0.5).margin(1e-3));
  REQUIRE(result["stages"].size() == 2);
  for (const Json& stage : result["stages"]) {
    hlcp(fmt::format("audit {} --trace {}", stage["witness"].get<std::string>(), scratch / "trace"));
    const Json step = json_lines(scratch / "trace").at(0);
    CHECK(step["stage"] == stage["stage"]);
    CHECK((step["delta_next"][0] <= stage["delta_next"] && stage["delta_next"] <= step["delta_next"][1]));
  }
}

TEST_CASE("a suite takes methods, and brackets safe steps") {
  const Scratch scratch;
  const std::string suite = scratch.write("suite.toml", R"toml(
    experiment = [
      { name = "runs", claims = "sqrt-step-p-star", family = "p-star", n = 4, kappa = ["1/2", 2], eps = 1e-2 },
      { name = "sweep", claims = "infeasible-start", family = "skew", n = 4, theta = "1/8", zeta = [5, 50] },
      { name = "steps", command = "tighten", direction = ["t", "log(t)"], domain = "v > 1/4", tau = "1/4" },
    ])toml");
  const Output output = hlcp(fmt::format("run --json {} --out {}", suite, scratch / "out"));
  CHECK(output.status == 0);
  CHECK_THAT(output.json()["conclusion"].dump(),
             mentions("In steps, the largest proved c is 0.41") && mentions("(phi = t, ") &&
                 mentions("4 converged, 2 of the 2 that have one within"));
  CHECK_THAT(contents(scratch / "out/results.csv"),
             mentions("proved_c") && mentions("P*(0.5),certified") && mentions(",seconds\n"));
  CHECK_THAT(contents(scratch / "out/report.html"), mentions("refuted c"));
  int certificates = 0;
  for (const auto& folder : std::filesystem::directory_iterator(scratch / "out/safe-steps"))
    certificates += hlcp("verify " + (folder.path() / "certificate.json").string()).status == 0 ? 1 : 0;
  CHECK(certificates == 2);
}

TEST_CASE("reproduce sets a method's stated step beside the proved and the refuted one") {
  const Scratch scratch;
  const std::string claims = scratch.write("m.toml", R"toml(
    method = { class = "skew", tau = "1/4", theta = "0.5/sqrt(n)", stage = [{ name = "<b>", phi = "t", mu = "(1 - theta)*mu" }] }
    case = [{ name = "mine", family = "skew", n = 5, max_iter = 3 }])toml");
  const Json ledger =
      hlcp(fmt::format("reproduce --json --claims {} --out {}", claims, scratch / "out")).json();
  CHECK_THAT(contents(scratch / "out/results.csv"), mentions("theta-sweep,skew,") && !mentions("t-sqrt(t)"));
  const Json& constants = ledger["step_constants"];
  CHECK((constants["proved_c"] < constants["refuted_c"] && constants["refuted_c"] < constants["stated_c"]));
  CHECK_THAT(ledger["conclusion"].dump(),
             !mentions("stand.") && mentions("the file's own c = 0.5 is at least as large"));
  CHECK((ledger["runs"].back()["name"] == "mine" && ledger["runs"].back()["iterations"] == 3));
  CHECK(hlcp("verify " + scratch / "out/safe-step/certificate.json").status == 0);
  CHECK_THAT(contents(scratch / "out/report.html"), mentions("stated c") && mentions("&lt;b&gt;"));
}

TEST_CASE("reproduce fails on a method that leaves the interior, though its claims are true") {
  const Scratch scratch;
  const std::string claims = scratch.write("m.toml", R"toml(
    method = { proximity = "max(abs(v - 1))", theta = "0.9", stage = [{ phi = "sqrt(t)", mu = "(1 - theta)*mu" }] }
    claim = [{ id = "a", scope = "step", check = "n > 0", proof = [{}] }])toml");
  const Output output = hlcp(fmt::format("reproduce --claims {} --out {}", claims, scratch / "out"));
  CHECK(output.status == 1);
  CHECK_THAT(output.out, !mentions("claims stand") && mentions("The method as stated fails"));
}

TEST_CASE("the check of layers finds folders that include each other") {
  const Scratch scratch;
  const auto check = [](const std::string& tree) {
    return run_shell(fmt::format("{}/scripts/check-layers {}", HLCP_SOURCE, tree));
  };
  CHECK(check(HLCP_SOURCE).status == 0);
  for (const char* folder : {"core/a", "core/b", "core/c", "proofs_check", "experiments"})
    std::filesystem::create_directories(scratch / folder);
  scratch.write("core/a/x.hpp", "#include \"core/b/x.hpp\"\n#include \"core/a/y.hpp\"\n");
  scratch.write("core/b/x.cpp", "#include \"core/c/x.hpp\"\n");
  CHECK(check(scratch / "").status == 0);
  scratch.write("core/c/x.cpp", "#include \"core/a/x.hpp\"\n");
  CHECK_THAT(check(scratch / "").err, mentions("include each other") && mentions("core/b"));
  scratch.write("core/c/x.cpp", "#include \"experiments/x.hpp\"\n");
  CHECK_THAT(check(scratch / "").err, mentions("above them"));
}

}  // namespace hlcp::test
