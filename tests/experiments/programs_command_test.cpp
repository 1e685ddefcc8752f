#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace hlcp::test {
namespace {

/// Minimize 2x² + xy + y² + x + y + 3 with x + y = 1, x >= 0 and y <= 5/8, given the quadratic section.
std::string qps(const std::string& section) {
  return "NAME\nROWS\n N c\n E r\nCOLUMNS\n x c 1 r 1\n y c 1 r 1\nRHS\n b r 1 c -3\n"
         "BOUNDS\n MI b y\n UP b y 0.625\n" +
         section + "ENDATA\n";
}

/// It solves the file with and without a certificate, since each takes its own way.
void check_optimum(const std::string& path, double optimum, double tolerance) {
  INFO(path);
  for (const std::string flag : {"", "--certify"}) {
    const Output output = hlcp(fmt::format("solve --json {} {}", flag, path));
    CHECK(output.status == 0);
    REQUIRE(output.json()["status"] == "solved");
    if (flag.empty()) CHECK(output.json()["iterations"] <= 60);
    CHECK(output.json()["objective"].get<double>() == Approx(optimum).epsilon(tolerance));
  }
}

void check_infeasible(const std::string& path) {
  INFO(path);
  const Json result = hlcp("solve --json --certify " + path).json();
  CHECK(result["status"] == "infeasible");
  CHECK(result["certified"] == true);
}

}  // namespace

TEST_CASE("programs that a release got wrong have their right optima") {
  const std::map<std::string, double> optima{{"one-large-right-side", 2.5},
                                             {"wide-box", 0.5},
                                             {"wider-box", 0.5},
                                             {"penalty", 2.5},
                                             {"large-costs", -8700420000000},
                                             {"int64-bound", -415.0 / 11},
                                             {"noise-in-right-side", 1 + 2e-16},
                                             {"inf-right-side", 8},
                                             {"column-only-in-bounds", 8},
                                             {"hex-number", 6},
                                             {"fixed-objsense", -29.0 / 11}};
  for (const auto& [name, optimum] : optima) check_optimum(own_data("faults/" + name + ".mps"), optimum, 0);
  check_infeasible(own_data("faults/large-infeasible.mps"));
}

TEST_CASE("arrays that a release misread are read, or refused") {
  const auto solve = [](const std::string& name) { return hlcp("solve --json --certify " + own_data(name)); };
  for (const char* name : {"faults/zero-sparse-v4.mat", "formats/zero-sparse.mat"}) {
    const Json x = solve(name).json()["x"];
    CHECK(!x.empty());
    CHECK(x == Json(std::vector<double>(x.size())));
  }
  CHECK(solve("faults/h5py-v73.mat").json()["x"] == Json::parse("[1, 1]"));
  CHECK(solve("faults/scipy-dia").json()["x"] == Json::parse("[1, 2, 3]"));
  const Output by_rows = solve("faults/array-by-rows");
  CHECK(by_rows.status == 2);
  CHECK_THAT(by_rows.err, mentions("one value a line"));
}

TEST_CASE("a quadratic program is the same in each of its forms") {
  const Scratch scratch;
  for (const std::string& path :
       {scratch.write("a.qps", qps("QUADOBJ\n x x 4\n x y 1\n y y 2\n")),
        scratch.write("b.qps", qps("QMATRIX\n x x 4\n x y 1\n y x 1\n y y 2\n")),
        scratch.write("c.mps", qps("QSECTION c\n x x 4\n y x 1\n y y 2\n")), own_data("formats/program.mat"),
        own_data("formats/program-triangle.npz")}) {
    check_optimum(path, 157.0 / 32, 0);
    const Output audited = hlcp("audit --json --theta '2/(3*sqrt(n))' " + path);
    CHECK(audited.status == 0);
    CHECK(audited.json()["objective"][0].get<double>() == Approx(157.0 / 32).epsilon(1e-6));
  }
}

TEST_CASE("a quadratic program that is not convex has a witness, and no optimum is claimed") {
  const Scratch scratch;
  const std::string path = scratch.write("a.qps", qps("QUADOBJ\n x x 1\n x y 2\n y y 1\n"));
  const Output output = hlcp("solve --json " + path);
  CHECK(output.status == 3);
  CHECK(output.json()["status"] == "failed");
  CHECK_THAT(output.err, mentions("not convex"));
  const Rational x(output.json()["witness"].at(0).get<std::string>());
  const Rational y(output.json()["witness"].at(1).get<std::string>());
  CHECK(x * x + 4 * x * y + y * y < 0);
  CHECK(hlcp("audit --json " + path).json()["monotone"] == false);
  // A convex objective is the wrong kind to maximize.
  CHECK_THAT(hlcp("solve " + scratch.write("b.qps", "*SENSE:Maximize\n" + qps("QUADOBJ\n x x 1\n"))).err,
             mentions("not concave"));
}

TEST_CASE("a saddle, noise on a zero diagonal and an exchange matrix get their right answers") {
  const Json saddle = hlcp("solve --json --certify " + own_data("faults/saddle.qps")).json();
  CHECK(saddle["status"] == "unbounded");
  CHECK(saddle["certified"] == true);
  const Rational x = parse_rational(saddle["witness"].at(0).get<std::string>());
  const Rational y = parse_rational(saddle["witness"].at(1).get<std::string>());
  CHECK(3 * x * x + 2 * x * y + parse_rational("0.333333333333333") * y * y < 0);
  CHECK(hlcp("solve --json " + own_data("faults/saddle.qps")).json()["status"] == "unbounded");

  const Output noise = hlcp("solve --json " + own_data("faults/noise-on-diagonal.qps"));
  CHECK(noise.status == 0);
  CHECK(noise.json()["objective"].get<double>() == Approx(-0.5).epsilon(1e-12));
  CHECK_THAT(noise.err, mentions("warning") && mentions("within rounding"));

  const Json exchange = hlcp("solve --json --certify " + own_data("faults/exchange.json")).json();
  CHECK(exchange["x"] == Json::parse("[1, 1]"));
  CHECK(exchange["certified"] == true);
}

TEST_CASE("published programs are solved and certified") {
  const auto root = outside_data("");
  if (!root) return;
  const std::map<std::string, double> linear{
      {"afiro", -464.7531428571},   {"sc50a", -64.57507705856},   {"adlittle", 225494.9631624},
      {"blend", -30.81214984583},   {"kb2", -1749.900129906},     {"boeing2", -315.0187280152},
      {"share2b", -415.7322407414}, {"recipe", -266.616},         {"bandm", -158.6280184501},
      {"25fv47", 5501.845888287},   {"forplan", -664.2189612722}, {"lotfi", -25.26470606188},
      {"nesm", 14076036.48756},     {"fit2d", -68464.29329383},   {"woodw", 1.304476333084},
      {"grow7", -47787811.81471},   {"beaconfd", 33592.4858072},  {"scagr25", -14753433.06077}};
  for (const auto& [name, optimum] : linear)
    check_optimum(fmt::format("{}netlib/{}.mps.gz", *root, name), optimum, 1e-8);
  // The table of these is less accurate than its digits: for QPCBLEND it is 2e-9 above the exact optimum.
  const std::map<std::string, double> quadratic{
      {"HS21", -99.96},       {"HS35", 0.11111111},  {"HS118", 664.82045},        {"GENHS28", 0.92717369},
      {"QAFIRO", -1.5907818}, {"DUALC1", 6155.2508}, {"QPCBLEND", -0.0078425409}, {"QSHARE1B", 720078.32}};
  for (const auto& [name, optimum] : quadratic) {
    check_optimum(fmt::format("{}maros-meszaros/{}.QPS", *root, name), optimum,
                  1e-7 / std::min(1.0, 10 * std::abs(optimum)));
  }
  for (const char* name : {"bgetam", "ceria3d", "galenet", "klein2", "pang", "woodinfe"})
    check_infeasible(fmt::format("{}netlib-infeasible/{}.mps.gz", *root, name));
}

}  // namespace hlcp::test
