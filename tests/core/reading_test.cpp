#include "core/io/problem_file.hpp"
#include "experiments/families/families.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

const std::string clean_M = "1.5,-2,0\n0.25,3,0.001\n0,-1,7\n";
const std::string clean_q = "-1.5\n2\n0.125\n";

std::string read_tables(const std::string& M, const std::string& q, const std::string& M_name = "M.csv") {
  const Scratch scratch;
  scratch.write(M_name, M);
  scratch.write("q.csv", q);
  return problem_to_json(read_problem(scratch / ""));
}

std::string utf16(const std::string& ascii) {
  std::string wide = "\xFF\xFE";
  for (const char c : ascii) wide += {c, '\0'};
  return wide;
}

}  // namespace

TEST_CASE("tables as people save them give the same problem") {
  const std::string expected = problem_to_json(
      problem_from(R"({"M": [[1.5, -2, 0], ["1/4", 3, 1e-3], [0, -1, 7]], "q": [-1.5, 2, 0.125]})"));
  for (const std::string& M : std::vector<std::string>{
           clean_M, "\uFEFF" + clean_M, utf16(clean_M), "1.5,-2,0\r\n0.25,3,1D-3\r\n\r\n0,\u22121,7",
           "1,5;-2;0\n0,25;3;0,001\n0;-1;7\n", "Stiffness, 2024\na,b,c\n" + clean_M + ",,\n",
           ",0,1,2\n0,1.5,-2,0\n1,0.25,3,0.001\n2,0,-1,7\n", "0,1,2\n" + clean_M,
           "M = [1.5 -2 0; 0.25 3 0.001 % a row\n 0 -1 7];",
           "Example 3 b\n\"row 1\" 1.5 -2 0\n\"row 2\" 0.25 3 0.001\n\"row 3\" 0 -1 7 # last\n",
           "# saved\n 1.5 -2 0\n .25\t3 1e-3\n 0 -1 +7\n", "[1.5, -2, 0;\n0.25, 3, 0.001;\n0, -1, 7];\n",
           "1,5\t-2\t0\n0,25\t3\t0,001\n0\t-1\t7\n",
           "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,0\n\"2\",0.25,3,0.001\n\"3\",0,-1,7\n",
           "node a,1.5,-2,0\nnode b,0.25,3,0.001\nnode c,0,-1,7\n"}) {
    INFO(M);
    CHECK(read_tables(M, clean_q) == expected);
  }
  for (const char* q : {"-1.5,2,0.125", "-1,5\n2\n0,125\n", "-1,5;2;0,125", "q\n-1.5\n2\n0.125",
                        "1,-1.5\n2,2\n3,0.125", ",0\n0,-1.5\n1,2\n2,0.125"}) {
    INFO(q);
    CHECK(read_tables(clean_M, q) == expected);
  }
  CHECK(read_tables(clean_M, clean_q, "m.TXT") == expected);
}

TEST_CASE("a doubtful or damaged table stops with its cause") {
  CHECK_THROWS_WITH(read_tables(clean_M, "0,5\n1,5\n2,5\n"), mentions("ambiguous"));
  CHECK_THROWS_WITH(read_tables("1;2,5;1\n2;1;2,5\n", "Load, kN\n1,5\n2,5\n"), mentions("ambiguous"));
  CHECK_THROWS_WITH(read_tables("1,234\t2\n3\t4\n", "1 2"), mentions("thousands"));
  CHECK_THROWS_WITH(read_tables("1,2\n3,4\n5,6\n", "1 2"), mentions("must be square"));
  CHECK_THROWS_WITH(read_tables(clean_M, "1\n2\n"), mentions("q.csv") && mentions("mismatched"));
  CHECK_THROWS_WITH(read_tables("1,2,3\n4,5,6\n7,8", clean_q), mentions("M.csv:3") && mentions("cut off"));
  CHECK_THROWS_WITH(read_tables("NaN,2\n3,4\n", "1 2"), mentions("M.csv:1") && mentions("finite"));
  CHECK_THROWS_WITH(read_tables("1,2,3\n4,,6\n7,8,9\n", clean_q), mentions("entry 2") && mentions("empty"));
  CHECK_THROWS_WITH(read_tables("1,2\n3,1e999999999\n", "1 2"), mentions("limit"));
  CHECK_THROWS_WITH(read_tables(clean_M, ""), mentions("empty"));
}

TEST_CASE("a dense Siconos file is read column by column") {
  const Scratch scratch;
  const Problem problem =
      read_problem(scratch.write("a.dat", "2\n0\n2\n2\n2\t2\n1 2\n3 0.1\n-1 -2\n\nA remark from 2009\n"));
  CHECK(problem_to_json(problem) ==
        problem_to_json(problem_from(R"({"M": [[1, 3], [2, 0.1]], "q": [-1, -2]})")));
  CHECK_THROWS_WITH(read_problem(scratch.write("b.dat", "2\n0\n2\n2\n2 2\n1 2\n3")), mentions("cut off"));
  CHECK_THROWS_WITH(read_problem(scratch.write("c.dat", "1000000000\n0\n")), mentions("limit"));
}

TEST_CASE("JSON problems keep their exact numbers") {
  CHECK(problem_from(R"({"M": [[0.1000000000000000000000001]], "q": [123456789012345678901234567890]})")
            .M.entries()[0]
            .value == ratio(1, 10) + power(10, -25));
  for (const std::string& family : family_names()) {
    const Problem problem = generate({family, 36});
    const Problem back = problem_from(problem_to_json(problem));
    CHECK(((back.M - problem.M).entries().empty() && (back.N - problem.N).entries().empty() &&
           back.q == problem.q));
  }
  CHECK_THROWS_WITH(problem_from(R"({"M": [[1]], "q": [1], "q": [2]})"), mentions("twice"));
  CHECK_THROWS_WITH(problem_from(R"({"format": 2, "M": [[1]], "q": [1]})"), mentions("format"));
  CHECK_THROWS_WITH(problem_from(R"({"M": )" + std::string(100000, '[')), mentions("nested"));
}

}  // namespace hlcp::test
