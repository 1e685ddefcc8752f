#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

// Maximize x + 2y - z + w + 10 with x <= 4, y free, z <= 3 unbounded below, w = 2,
// 1 <= x + y <= 5, -1 <= x - y <= 1 and z >= -2. The optimum is (2, 3, -2, 2).
const std::string fixed_program = R"(NAME          A SAMPLE
OBJSENSE
    MAX
ROWS
 N  PROFIT
 G  ROW 1
 E  ROW 2
 G  ROW 3
COLUMNS
    MY X      PROFIT              1.   ROW 1               1.
    MY X      ROW 2               1.
    Y         PROFIT              2.   ROW 1               1.
    Y         ROW 2              -1.
    Z         PROFIT             -1.   ROW 3               1.
    W         PROFIT              1.
RHS
              ROW 1               1.   ROW 2               1.
              ROW 3              -2.   PROFIT            -10.
RANGES
    R         ROW 1               4.   ROW 2              -2.
BOUNDS
 UP B         MY X                4.
 FR B         Y
 MI B         Z
 UP B         Z                   3.
 FX B         W                   2.
ENDATA
)";

std::string one_column(const char* cost, const char* limit) {
  return fmt::format(
      "NAME\nROWS\n N c\n G low\n L high\nCOLUMNS\n x c {} low 1\n y high 1 low 1\n x high {}\nRHS\n b low 2 "
      "high 1\nENDATA\n",
      cost, limit);
}

double middle(const Json& range) { return (range[0].get<double>() + range[1].get<double>()) / 2; }

}  // namespace

TEST_CASE("a linear program is answered in its own terms") {
  const Scratch scratch;
  const std::string path = scratch.write("sample.mps", fixed_program);
  REQUIRE(run_shell("gzip -k " + path).status == 0);
  const Json solved = hlcp("solve --json --certify " + path + ".gz").json();
  CHECK(solved["objective"] == 22);
  CHECK(solved["x"] == Json::parse("[2, 3, -2, 2]"));
  CHECK(solved["y"] == Json::parse("[0, 0, 0, 1]"));
  CHECK(solved["certified"] == true);

  const Output audited = hlcp("audit --json " + path);
  CHECK(audited.status == 0);
  CHECK(audited.json()["start"] == "embedded");
  CHECK(middle(audited.json()["objective"]) == Approx(22).epsilon(1e-6));
}

TEST_CASE("a distant bound does not loosen the tests of a solution") {
  const Scratch scratch;
  const auto solve = [&](const std::string& head, const std::string& bounds) {
    const std::string text =
        head + "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\n y c 2 r 1\nRHS\n b r 1\nBOUNDS\n" + bounds +
        "ENDATA\n";
    return hlcp("solve --json " + scratch.write("a.mps", text)).json();
  };
  for (const char* bounds :
       {" UP b x 1e9\n UP b y 1e9\n", " UP b x 1e15\n UP b y 1e20\n", " LO b x -1e12\n"}) {
    INFO(bounds);
    CHECK(solve("", bounds)["objective"].get<double>() == Approx(1).epsilon(1e-7));
  }
  CHECK(solve("", " LO b x -1e9\n UP b x 0.5\n UP b y 0.25\n")["status"] == "infeasible");
  CHECK(solve("*SENSE:Maximize\n", " UP b x 1e9\n UP b y 4\n")["objective"].get<double>() ==
        Approx(1e9 + 8).epsilon(1e-8));
}

TEST_CASE("infeasible and unbounded programs are told apart") {
  const Scratch scratch;
  for (const auto& [text, status] :
       {std::pair{one_column("1", "1"), "infeasible"}, {one_column("-1", "0"), "unbounded"}}) {
    const std::string path = scratch.write("a.mps", text);
    const Json result = hlcp("solve --json --certify " + path).json();
    CHECK(result["status"] == status);
    CHECK(result["certified"] == true);
    const Output audited = hlcp("audit --json " + path);
    CHECK(audited.status == 3);
    CHECK(audited.json()["objective"].is_null());
    CHECK_THAT(audited.err, mentions("did not vanish"));
  }
}

TEST_CASE("a monotone problem without an interior is embedded") {
  const Scratch scratch;
  for (const char* json : {R"({"M": [[2, -2], [-2, 2]], "q": [4, -4]})",
                           R"({"M": [[0, 0], [-2, 2]], "N": [[1, 1], [0, 1]], "q": [0, -4]})"}) {
    const Output output = hlcp("audit --json " + scratch.write("a.json", json));
    CHECK(output.status == 0);
    CHECK(output.json()["start"] == "embedded");
    CHECK(middle(output.json()["x"][1]) - middle(output.json()["x"][0]) == Approx(2).epsilon(1e-6));
  }
  for (const char* json :
       {R"({"M": [[0]], "q": [-1]})", R"({"M": [[1e-8, -1e-8], [-1e-8, 1e-8]], "q": [1e-8, -2e-8]})"}) {
    CHECK(hlcp("audit --json " + scratch.write("a.json", json)).json()["artificial_vanished"] == false);
  }
}

TEST_CASE("a problem that is not monotone is tried, with a warning") {
  const Scratch scratch;
  const Output output = hlcp("solve --json --certify " +
                             scratch.write("a.json", R"({"M": [[-1, 3], [-3, -1]], "q": [1, -1]})"));
  CHECK_THAT(output.err, mentions("not monotone"));
  CHECK(output.json()["status"] == "infeasible");
  CHECK(hlcp("solve --json " + scratch.write("b.json", R"({"M": [[1, 3], [0, 1]], "q": [-1, -1]})"))
            .json()["status"] == "solved");
  const Output none =
      hlcp("solve --json --certify " +
           scratch.write("c.json", R"({"M": [[1, 0], [0, 0]], "N": [[0, 0], [1, 0]], "q": [-1, 1]})"));
  CHECK(none.status == 3);
  CHECK(none.json()["status"] == "failed");
  CHECK(none.json()["certified"] == false);
}

TEST_CASE("solve matches the published answers") {
  const auto root = outside_data("");
  if (!root) return;
  for (const auto& [name, sum] : {std::pair{"siconos/lcp_deudeu.dat", 11.0 / 3},
                                  {"siconos/lcp_ortiz.dat", 1},
                                  {"siconos/lcp_exp_murty.dat", 1},
                                  {"siconos/lcp_mmc.dat", 0.00153002195098},
                                  {"siconos/lcp_CPS_1.dat", 1},
                                  {"diphasic/a201", 1.93789093374},
                                  {"siconos/lcp_CPS_5.dat", 0},
                                  {"siconos/lcp_inf_sol_perturbed.dat", 0}}) {
    INFO(name);
    const Json result = hlcp("solve --json --certify " + *root + name).json();
    CHECK(result["certified"] == true);
    CHECK(result["iterations"] <= 60);
    double total = 0;
    for (const Json& range : result["x_enclosure"]) total += middle(range);
    if (sum != 0) CHECK(total == Approx(sum).epsilon(1e-10));  // the last two have many solutions
  }
  const std::map<std::string, double> optima{{"afiro", -464.7531428571}, {"sc50a", -64.57507705856}};
  for (const std::string name : {"afiro", "sc50a"}) {
    const Output output = hlcp(fmt::format("audit --json {}netlib/{}.mps.gz", *root, name));
    CHECK(output.status == 0);
    CHECK(middle(output.json()["objective"]) == Approx(optima.at(name)).epsilon(1e-5));
  }
  for (const char* name : {"lcp_CPS_5", "lcp_inf_sol_perturbed"})
    CHECK(hlcp(fmt::format("audit {}siconos/{}.dat", *root, name)).status == 0);
}

}  // namespace hlcp::test
