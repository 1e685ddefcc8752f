#include <fmt/core.h>
#include <matio.h>

#include "core/io/arrays.hpp"
#include "core/io/matrix_market.hpp"
#include "core/io/numpy.hpp"
#include "core/io/problem_file.hpp"
#include "tests/support/support.hpp"

namespace hlcp::test {
using namespace detail;
namespace {

std::string sample(const char* corner) {
  return problem_to_json(problem_from(
      fmt::format(R"({{"M": [[2, 5, 0], [0, 3, 0], [-1, 0, {}]], "q": [-1, -2, -3]}})", corner)));
}

std::string as_read(const std::string& path) { return problem_to_json(read_problem(path)); }

bool reads_as(const std::string& text, const std::vector<RationalVector>& rows) {
  return (read_matrix_market({"a.mtx", "%%MatrixMarket matrix " + text}) - Matrix::from_rows(rows))
      .entries()
      .empty();
}

}  // namespace

TEST_CASE("binary formats give the same problem") {
  for (const std::string name : {"dense.mat", "sparse.mat", "version4.mat", "struct.mat", "plain.npz",
                                 "fortran.npz", "csr", "csc", "coo", "bsr", "dia", "hdf5-struct.mat"}) {
    INFO(name);
    CHECK(as_read(own_data("formats/" + name)) == sample("4.5"));
  }
  CHECK_THROWS_WITH(as_read(own_data("formats/complex.mat")), mentions("complex"));
  CHECK_THROWS_WITH(as_read(own_data("formats/nan.npz")), mentions("M, row 1, column 1: NaN"));
}

TEST_CASE("a MAT file of version 7.3 keeps its binary values") {
  const Scratch scratch;
  mat_t* file = Mat_CreateVer((scratch / "a.mat").c_str(), nullptr, MAT_FT_MAT73);
  REQUIRE(file != nullptr);
  std::array<std::size_t, 2> shape{1, 1};
  double tenth = 0.1;
  for (const char* name : {"M", "q"}) {
    matvar_t* variable = Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape.data(), &tenth, 0);
    Mat_VarWrite(file, variable, MAT_COMPRESSION_NONE);
    Mat_VarFree(variable);
  }
  Mat_Close(file);
  CHECK(read_problem(scratch / "a.mat").q.at(0) == Rational(0.1));
}

TEST_CASE("a binary file that is cut off is refused") {
  const Scratch scratch;
  for (const std::string name : {"sparse.mat", "struct.mat", "version4.mat", "plain.npz", "program.mat"}) {
    const std::string whole = contents(own_data("formats/" + name));
    for (std::size_t length = 0; length < whole.size(); length += 7) {
      INFO(name << " after " << length << " bytes");
      CHECK_THROWS_WITH(as_read(scratch.write(name, whole.substr(0, length))), mentions(name));
    }
  }
  const std::string header = "{'descr': '<f8', 'fortran_order': False, 'shape': (1000000, 1000000), }";
  CHECK_THROWS_WITH(
      parse_npy("M", std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(header.size()) + '\0' + header),
      mentions("limit"));
}

TEST_CASE("Matrix Market in each layout") {
  CHECK(reads_as("coordinate real general\n% a remark\n2 2 2\n1 2 0.5\n2 1 -1D1\n",
                 {{0, ratio(1, 2)}, {-10, 0}}));
  CHECK(reads_as("coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 4\n", {{3, 4}, {4, 0}}));
  CHECK(reads_as("coordinate real skew-symmetric\n2 2 1\n2 1 4\n", {{0, -4}, {4, 0}}));
  CHECK(reads_as("coordinate pattern general\n2 2 1\n2 1\n", {{0, 0}, {1, 0}}));
  CHECK(reads_as("array real general\n2 2\n1\n2\n3\n4\n", {{1, 3}, {2, 4}}));
  CHECK(reads_as("array real symmetric\n2 2\n1\n2\n3\n", {{1, 2}, {2, 3}}));
  CHECK(reads_as("array real skew-symmetric\n3 3\n1\n2\n3\n", {{0, -1, -2}, {1, 0, -3}, {2, 3, 0}}));
  for (const auto& [text, cause] :
       {std::pair{"coordinate real general\n1000000000 1000000000 1\n1 1 1\n", "limit"},
        {"array real general\n4000000 4000000\n1\n", "cut off"},
        {"coordinate real general\n2 2 2\n1 1 1\n", "cut off"},
        {"coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "more entries"},
        {"coordinate real general\n2 2 1\n0 1 1\n", "from 1"},
        {"coordinate real general\n2 2 1\n3 1 1\n", "a.mtx:3"},
        {"coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "ambiguous"},
        {"array real general\n2 2\n1 2\n3 4\n", "a.mtx:3"},
        {"coordinate complex general\n1 1 1\n1 1 1 1\n", "complex"}}) {
    CHECK_THROWS_WITH(reads_as(text, {}), mentions(cause));
  }
}

TEST_CASE("Siconos in its sparse storage types") {
  const Scratch scratch;
  CHECK(as_read(own_data("formats/triplets.dat")) == sample("4"));
  CHECK(as_read(own_data("formats/columns.dat")) == sample("4"));
  const std::string blocks =
      "3\n1\n3\n3\n3\n2\n2\n2 3\n2 3\n3\n3\n0 1 3\n0 0 1\n0\n2 0 5 3\n1\n-1 0\n2\n4\n-1 -2 -3\n";
  CHECK(as_read(scratch.write("blocks.dat", blocks)) == sample("4"));
  if (const auto root = outside_data("siconos/"))
    CHECK(as_read(*root + "lcp_ortiz_block.dat") == as_read(*root + "lcp_ortiz.dat"));
}

TEST_CASE("a range from 1e20 up is infinite, and PuLP's sense may follow the name") {
  const Program program = read_mps({"a.mps",
                                    "NAME\n*SENSE:Maximize\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\n"
                                    "RHS\n b r -5\nRANGES\n b r 1e20\nENDATA\n"})
                              .program.value_or(Program());
  CHECK(program.maximize);
  CHECK(program.rows.at(1).lower == Rational(-5));
  CHECK_FALSE(program.rows.at(1).upper);
}

TEST_CASE("arrays of a program are refused if one of them would be left out") {
  const auto one = [](const std::string&, Infinite) { return Matrix::identity(1); };
  CHECK(problem_from_arrays("a.mat", {"P", "q", "n"}, one).program);
  CHECK_THROWS_WITH(problem_from_arrays("a.mat", {"P", "q", "A_ub", "b_ub"}, one), mentions("A_ub"));
  CHECK_THAT(problem_from_arrays("a.mat", {"M", "q", "ub"}, one).notes.at(0), mentions("ignored lb and ub"));
}

TEST_CASE("a faulty MPS file names its line") {
  const auto read = [](const std::string& body) {
    return read_mps({"a.mps", "NAME\nROWS\n N c\n G r\nCOLUMNS\n" + body});
  };
  CHECK_THROWS_WITH(read(" x c 1 s 1\nENDATA\n"), mentions("a.mps:6: unknown row 's'"));
  CHECK_THROWS_WITH(read(" x c 1 r 1\n"), mentions("cut off"));
  CHECK_THROWS_WITH(read(" x r 1 r 2\nENDATA\n"), mentions("ambiguous"));
  CHECK_THROWS_WITH(read(" m 'MARKER' 'INTORG'\nENDATA\n"), mentions("integer"));
  CHECK_THAT(read(" x c 1\nQUADOBJ\n x z 1\nENDATA\n").notes.at(0), mentions("'z'"));
  CHECK_THROWS_WITH(read(" x c 1\n y c 1\nQUADOBJ\n x y 1\n y x 1\nENDATA\n"), mentions("ambiguous"));
  CHECK_THROWS_WITH(read(" x c 1\n y c 1\nQMATRIX\n x y 1\nENDATA\n"), mentions("no mirror image"));
  CHECK_THROWS_WITH(read(" x c 1\nQCMATRIX r\n x x 1\nENDATA\n"), mentions("a.mps:7"));
  CHECK_THROWS_WITH(read(" x c 1\nQSECTION r\n x x 1\nENDATA\n"), mentions("a.mps:7"));
  // A quadratic part may follow the end of the linear one.
  const ProblemFile appended = read(" x c 1 $note\nENDATA\nNAME\nQUADOBJ\n x x 1\nENDATA\n");
  CHECK((appended.program && !appended.program->is_linear()));
}

TEST_CASE("a QPS file says where it was read in one of two ways") {
  const auto read = [](const std::string& body) {
    return read_mps({"a.qps", "NAME\nROWS\n N c\nCOLUMNS\n x c 1\n y c 1\n" + body + "ENDATA\n"});
  };
  const auto has_Q = [](const ProblemFile& file, const std::vector<RationalVector>& rows) {
    return (file.program->Q - Matrix::from_rows(rows)).entries().empty();
  };
  for (const char* body : {"QUADOBJ\n x x 1\n x x 3\n x y 2\n x y -1\n y y 2\n",
                           "QMATRIX\n x x 1\n x x 3\n x y 2\n x y -1\n y x 1\n y y 2\n"}) {
    const ProblemFile repeated = read(body);
    CHECK(has_Q(repeated, {{4, 1}, {1, 2}}));
    REQUIRE(repeated.notes.size() == 1);
    CHECK_THAT(repeated.notes[0], mentions("a.qps:9") && mentions("line 8") && mentions("added"));
  }

  CHECK_THROWS_WITH(read("QMATRIX\n x x 4\n x y 1\n y x 3\n y y 4\n"),
                    mentions("a.qps:9") && mentions("not symmetric") && mentions("line 10"));
  CHECK_THROWS_WITH(read("QMATRIX\n x y 1\n y x -1\n"), mentions("not symmetric"));
  const ProblemFile printed = read("QMATRIX\n x y 0.333333\n y x 0.333334\n");
  CHECK(has_Q(printed, {{0, ratio(666'667, 2'000'000)}, {ratio(666'667, 2'000'000), 0}}));
  CHECK_THAT(printed.notes.at(0), mentions("mean"));
  CHECK(has_Q(read("QMATRIX\n x x 1\n x y 1e-17\n y x -1e-17\n y y 1\n"), {{1, 0}, {0, 1}}));
  CHECK(read("QMATRIX\n x y 1\n y x 1\n").notes.empty());

  const ProblemFile bounded = read("BOUNDS\n UP b x -1\n UP b y -1\n LO b x -5\n");
  CHECK(bounded.program->columns[0].lower == -5);
  CHECK_FALSE(bounded.program->columns[1].lower);
  REQUIRE(bounded.notes.size() == 1);
  CHECK_THAT(bounded.notes[0], mentions("a.qps:9") && mentions("-inf"));
}

}  // namespace hlcp::test
