#include <fmt/core.h>

#include <regex>

#include "core/io/problem_file.hpp"
#include "experiments/families/families.hpp"
#include "experiments/report/summary.hpp"
#include "experiments/suites/digest.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

const std::string grid = R"([[experiment]]
name = "grid"
family = ["random-monotone", "fathi-horizontal"]
n = [4, 12]
seed = { from = 1, to = 3 }
arith = ["double", "interval"]
eps = [1e-3, 1e-8]
)";
constexpr int grid_runs = 48;

/// results.csv without its last column, the timings.
std::string results(const std::string& folder) {
  return std::regex_replace(contents(folder + "/results.csv"), std::regex(",[^,\n]*\n"), "\n");
}

std::vector<Path> stored_runs(const std::string& folder) {
  std::vector<Path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder + "/runs")) {
    if (entry.path().extension() == ".json") paths.push_back(entry.path());
  }
  return paths;
}

}  // namespace

TEST_CASE("jobs, shards and interruptions do not change the results") {
  const Scratch scratch;
  const std::string suite = scratch.write("suite.toml", grid);
  const auto run = [&](const std::string& folder, const std::string& more = "") {
    return hlcp(fmt::format("run {} --json --out {} {}", suite, scratch / folder, more));
  };
  REQUIRE(run("plain", "--jobs 1").status == 0);
  const std::string expected = results(scratch / "plain");
  CHECK(std::ranges::count(expected, '\n') == 1 + grid_runs);

  CHECK(run("sharded", "--shard 3/3 --jobs 3").status == 0);
  CHECK(run("sharded", "--shard 1/3").json()["performed"] == grid_runs / 3);
  const Output partial = hlcp("report --json " + scratch / "sharded");
  CHECK(partial.status == 3);
  CHECK(partial.json()["missing_shards"] == Json::array({"2/3"}));
  run("sharded", "--shard 2/3");
  CHECK(hlcp("report " + scratch / "sharded").status == 0);
  CHECK(results(scratch / "sharded") == expected);
  CHECK(run("sharded", "--shard 4/3").status == 2);

  // Killed as soon as some results exist.
  run_shell(
      fmt::format("'{0}' run {1} --jobs 1 --out {2} & until [ $(ls {2}/runs | wc -l) -gt 3 ] || [ -f "
                  "{2}/report.html ]; do :; done; kill -9 $!; wait",
                  HLCP_PROGRAM, suite, scratch / "killed"));
  const std::vector<Path> finished = stored_runs(scratch / "killed");
  REQUIRE(finished.size() >= 2);
  std::filesystem::resize_file(finished.front(), 100);
  const auto untouched = std::filesystem::last_write_time(finished.back());
  CHECK(run("killed").json()["reused"] >= finished.size() - 1);
  CHECK(std::filesystem::last_write_time(finished.back()) == untouched);
  CHECK(results(scratch / "killed") == expected);
}

TEST_CASE("a full disk stops the suite, and the same command resumes it") {
  const Scratch scratch;
  const std::string command = fmt::format(
      "'{}' run {} --json --jobs 1 --out {}", HLCP_PROGRAM,
      scratch.write("suite.toml", "[[experiment]]\nname = 'a'\nfamily = ['skew', 'csizmadia']\nn = 6\n"),
      scratch / "out");
  // The second run's log of violations is larger than this limit on the size of a file.
  const Output full = run_shell("ulimit -f 8; " + command);
  CHECK(full.status == 2);
  CHECK_THAT(full.err, mentions("cannot write") && mentions("resumes"));
  CHECK(stored_runs(scratch / "out").size() == 1);
  const Output resumed = run_shell(command);
  CHECK(resumed.status == 1);
  CHECK(resumed.json()["reused"] == 1);
  CHECK(hlcp("audit " + json_lines(scratch / "out/violations.jsonl").at(0)["witness"].get<std::string>())
            .status == 1);
}

TEST_CASE("a failed run is a row, and a changed input is run again") {
  const Scratch scratch;
  scratch.write("problems/a.json", R"({"M": [[2]], "q": [-1]})");
  scratch.write("problems/b.json", R"({"M": [[2]], "q": )");
  scratch.write("c.toml", "[[claim]]\nid = 'a'\nscope = 'step'\ncheck = 'mu > 0'");
  const auto run = [&](const char* theta) {
    const std::string suite = scratch.write(
        "suite.toml",
        fmt::format("[[experiment]]\nname = 'x'\nfiles = ['problems/*.json']\nclaims = 'c.toml'\ntheta = {}",
                    theta));
    return hlcp(fmt::format("run {} --json --out {}", suite, scratch / "out"));
  };
  CHECK(run("0.1").status == 3);
  CHECK_THAT(results(scratch / "out"), mentions("converged") && mentions("error") && mentions("cut off"));
  CHECK(run("0.1").json()["performed"] == 0);
  scratch.write("problems/b.json", R"({"M": [[3]], "q": [-1]})");
  CHECK(run("0.1").json()["performed"] == 1);
  CHECK(run("[0.1, 0.2]").json()["performed"] == 2);
  scratch.write("c.toml", "[[claim]]\nid = 'a'\nscope = 'step'\ncheck = 'mu < 0'");
  CHECK(run("0.1").json()["violated"] == 2);
  CHECK_THAT(run("'1/sqrt(m)'").err, mentions("suite.toml:5:17"));
}

TEST_CASE("a user's names stay text") {
  const Scratch scratch;
  const std::string body = "\nfamily = 'skew'\nn = [4, 5]\neps = 0.1\n";
  const std::string suite =
      scratch.write("suite.toml", fmt::format("[[experiment]]\nname = '<b>x</b>'{0}[[experiment]]\nname = "
                                              "'=1+1'{0}[[experiment]]\nname = \"../`a'$b_%\"{0}",
                                              body));
  REQUIRE(hlcp(fmt::format("run {} --out {}", suite, scratch / "out")).status == 0);
  const std::string page = load_in_browser(scratch / "out/report.html");
  CHECK_THAT(page, mentions("<h3>&lt;b&gt;x&lt;/b&gt;</h3>") && mentions("&lt;b&gt;x&lt;/b&gt;</tspan>") &&
                       !mentions("<b>"));
  CHECK_THAT(contents(scratch / "out/results.csv"), mentions("\n'=1+1,"));
  CHECK_THAT(contents(scratch / "out/figures/iterations.csv"), mentions("\n'=1+1,"));
  CHECK_THAT(contents(scratch / "out/tables/experiments.tex"),
             mentions(R"(\textless{}b\textgreater{}x)") && mentions(R"(\$b\_\%)") && mentions(R"(\toprule)"));

  std::string planted = contents(scratch / "out/report.html");
  planted.insert(planted.find("</body>"), "<img src=\"missing.png\">");
  CHECK(load_in_browser(scratch.write("planted.html", planted)) == "the console shows an error");
}

TEST_CASE("the built-in suites load") {
  const Scratch scratch;
  for (const char* name : {"complexity", "precision", "theta-sweep", "directions", "non-monotone", "methods",
                           "powers", "infeasible"}) {
    CHECK(hlcp(fmt::format("run {} --json --shard 1/1000 --out {}", name, scratch / name))
              .json()["performed"] == 1);
  }
}

TEST_CASE("the generators give the same problem everywhere") {
  CHECK(sha256("abc").starts_with("ba7816bf8f01cfea"));
  std::string all;
  for (const char* family :
       {"random-monotone-horizontal", "skew", "degenerate", "obstacle", "electricity-market"})
    all += problem_to_json(generate({family, 17, 5}));
  CHECK(sha256(all).substr(0, 16) == "75561886e762e782");
}

TEST_CASE("the fit recovers planted exponents") {
  ExponentFit fit;
  for (const double n : {4, 50, 900}) {
    for (const double eps : {1e-3, 1e-9})
      fit.add(n, eps, 7 * std::pow(n, 0.75) * std::pow(std::log(n / eps), 2));
  }
  CHECK(fit.exponents().value().first == Approx(0.75));
  CHECK(fit.exponents().value().second == Approx(2));
  CHECK_FALSE(ExponentFit().exponents());
}

}  // namespace hlcp::test
