#include "core/io/matrix_market.hpp"

#include <fmt/core.h>

#include "core/io/words.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {
namespace {

struct Banner {
  bool coordinate;
  bool pattern;
  /// The factor between an entry and its mirror image; 0 if there is no symmetry.
  int mirror;
};

Banner read_banner(const Text& text, const Line& line) {
  const std::string banner = lowercase(line.text);
  const auto words = split_words(banner);
  if (!is_matrix_market(text) || words.size() != 5 || words[1] != "matrix" ||
      (words[2] != "coordinate" && words[2] != "array")) {
    fail_on_line(text, line.number,
                 "expected a banner such as '%%MatrixMarket matrix coordinate real general'");
  }
  if (words[3] != "real" && words[3] != "double" && words[3] != "integer" && words[3] != "unsigned-integer" &&
      words[3] != "pattern") {
    fail_on_line(text, line.number, fmt::format("entries of kind '{:.40}' are not supported", words[3]));
  }
  Banner result{words[2] == "coordinate", words[3] == "pattern", 0};
  if (words[4] == "symmetric" || words[4] == "hermitian") result.mirror = 1;
  if (words[4] == "skew-symmetric") result.mirror = -1;
  if (result.mirror == 0 && words[4] != "general")
    fail_on_line(text, line.number, fmt::format("unknown symmetry '{:.40}'", words[4]));
  return result;
}

class Body {
 public:
  Body(const Text& text, std::vector<Line> lines, const Banner& banner)
      : words_(text, std::move(lines)), banner_(banner) {}

  Matrix read() {
    const std::size_t rows = words_.count("the number of rows", max_order);
    const std::size_t columns = words_.count("the number of columns", max_order);
    if (banner_.mirror != 0 && rows != columns)
      words_.fail("mismatched shapes: a matrix with symmetry must be square");
    if (banner_.coordinate) {
      const std::size_t count = words_.count("the number of entries", max_entries);
      for (std::size_t k = 0; k < count; ++k) read_triple(rows, columns);
    } else {
      for (std::size_t j = 0; j < columns; ++j) {
        const std::size_t first = banner_.mirror == 0 ? 0 : j + (banner_.mirror < 0 ? 1 : 0);
        for (std::size_t i = first; i < rows; ++i) {
          // Rows typed as lines would be read as the transpose.
          if (rows > 1 && columns > 1 && !words_.next_is_alone())
            words_.fail(
                "a Matrix Market array has one value a line, column by column; to give rows, use a .txt or "
                ".csv table");
          add(i, j, words_.number("an entry"));
        }
      }
    }
    if (!words_.at_end()) words_.fail("there are more entries than the header announces");
    return entries_.build(rows, columns);
  }

 private:
  void read_triple(std::size_t rows, std::size_t columns) {
    words_.expect_line_of(banner_.pattern ? 2 : 3, "an entry");
    const std::size_t i = words_.count("the row", rows);
    const std::size_t j = words_.count("the column", columns);
    if (i == 0 || j == 0) words_.fail("rows and columns count from 1");
    add(i - 1, j - 1, banner_.pattern ? Rational(1) : words_.number("an entry"));
  }

  void add(std::size_t i, std::size_t j, const Rational& value) {
    entries_.add(i, j, value);
    if (banner_.mirror < 0 && i == j && value != 0)
      words_.fail("a skew-symmetric matrix has a zero diagonal");
    if (banner_.mirror == 0 || i == j) return;
    if (std::exchange(lower_, i > j).value_or(i > j) != (i > j))
      words_.fail("ambiguous: a file with symmetry lists one triangle, but this one has entries in both");
    entries_.add(j, i, banner_.mirror * value);
  }

  Words words_;
  Banner banner_;
  Entries entries_;
  std::optional<bool> lower_;
};

}  // namespace

bool is_matrix_market(const Text& text) {
  const std::size_t start = std::min(text.contents.find_first_not_of(" \t\n%"), text.contents.size());
  return lowercase(std::string_view(text.contents).substr(start, 12)) == "matrixmarket";
}

Matrix read_matrix_market(const Text& text) {
  std::vector<Line> lines = lines_of(text);
  const Banner banner = read_banner(text, lines.empty() ? Line{1} : lines.front());
  lines.erase(lines.begin());
  std::erase_if(lines, [](const Line& line) { return trim(line.text).starts_with('%'); });
  return Body(text, std::move(lines), banner).read();
}

}  // namespace hlcp::detail
