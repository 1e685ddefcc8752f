#include <fmt/core.h>

#include "core/io/problem_file.hpp"
#include "core/io/words.hpp"

namespace hlcp::detail {
namespace {

class SiconosReader {
 public:
  explicit SiconosReader(const Text& text)
      : words_(text, lines_of(text)), n_(words_.count("the order n", max_order)) {}

  ProblemFile read() {
    const std::size_t storage = words_.count("the storage type", max_order);
    if (storage > 2) words_.fail(fmt::format("unknown storage type {}", storage));
    expect_shape();
    if (storage == 0) {
      expect_shape();
      read_block(0, n_, 0, n_);
    } else if (storage == 1) {
      read_sparse_blocks();
    } else {
      read_sparse();
    }
    ProblemFile file;
    for (std::size_t i = 0; i < n_; ++i) file.problem.q.push_back(words_.number("an entry of q"));
    if (words_.number_follows())
      words_.fail(fmt::format("mismatched shapes: more numbers follow the {} entries of q", n_));
    file.problem.M = entries_.build(n_, n_);
    return file;
  }

 private:
  void expect_shape() {
    for (const char* what : {"the number of rows", "the number of columns"}) {
      const std::size_t found = words_.count(what, max_order);
      if (found != n_) words_.fail(fmt::format("mismatched shapes: {} is {}, but n is {}", what, found, n_));
    }
  }

  /// A block stored column by column.
  void read_block(std::size_t first_row, std::size_t end_row, std::size_t first_column,
                  std::size_t end_column) {
    for (std::size_t j = first_column; j < end_column; ++j) {
      for (std::size_t i = first_row; i < end_row; ++i) entries_.add(i, j, words_.number("an entry of M"));
    }
  }

  /// Appends numbers that never fall, and that end at `last`.
  Indices read_rising(Indices values, std::size_t count, const char* what, std::size_t last) {
    for (std::size_t k = 0; k < count; ++k) values.push_back(words_.count(what, last));
    if (values.empty() || !std::ranges::is_sorted(values) || values.front() != 0 || values.back() != last) {
      words_.fail(fmt::format("the values of {} must rise to {}", what, last));
    }
    return values;
  }

  /// Blocks in compressed rows, each after its number.
  void read_sparse_blocks() {
    const std::size_t blocks = words_.count("the number of blocks", max_entries);
    if (blocks == 0) return;
    const std::size_t block_rows = words_.count("the number of block rows", n_);
    const std::size_t block_columns = words_.count("the number of block columns", n_);
    const Indices rows = read_rising({0}, block_rows, "the end of a block row", n_);
    const Indices columns = read_rising({0}, block_columns, "the end of a block column", n_);
    const std::size_t starts_count = words_.count("the number of row starts", block_rows + 1);
    if (words_.count("the number of stored blocks", blocks) != blocks)
      words_.fail("the two counts of blocks differ");
    const Indices starts = read_rising({}, starts_count, "the start of a block row", blocks);
    Indices column_of;
    for (std::size_t k = 0; k < blocks; ++k)
      column_of.push_back(words_.count("a block's column", block_columns - 1));
    for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
      for (std::size_t k = starts[row]; k < starts[row + 1]; ++k) {
        if (words_.count("a block's number", blocks) != k) words_.fail(fmt::format("expected block {}", k));
        read_block(rows[row], rows[row + 1], columns[column_of[k]], columns[column_of[k] + 1]);
      }
    }
  }

  void skip_to(std::string_view word) {
    while (words_.word(fmt::format("'{}'", word)) != word) {
    }
  }

  void expect(std::string_view word) {
    if (words_.word(fmt::format("'{}'", word)) != word) words_.fail(fmt::format("expected '{}'", word));
  }

  void read_entry(std::size_t i, std::size_t j, bool mirrored) {
    expect(":");
    const Rational value = words_.number("an entry of M");
    entries_.add(i, j, value);
    if (mirrored && i != j) entries_.add(j, i, value);
  }

  /// A listing in the style of CSparse: triplets, compressed columns or rows, or the triplets of one
  /// triangle.
  void read_sparse() {
    enum Origin : std::size_t { triplets = 1, by_columns, by_rows, half };
    const std::size_t origin = words_.count("the kind of sparse storage", half);
    if (origin == 0 || n_ == 0) words_.fail("unknown kind of sparse storage");
    skip_to("nnz:");
    const std::size_t count = words_.count("the number of entries", max_entries, ",");
    if (origin == triplets || origin == half) {
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t i = words_.count("a row", n_ - 1);
        read_entry(i, words_.count("a column", n_ - 1), origin == half);
      }
      return;
    }
    skip_to("1-norm:");
    words_.word("the norm");
    for (std::size_t outer = 0, read = 0; outer < n_; ++outer) {
      skip_to("to");
      const Rational last = words_.number("the last location");
      if (last >= count || (outer + 1 == n_ && last + 1 != count))
        words_.fail("the locations do not match the number of entries");
      for (; read <= last; ++read) {
        const std::size_t inner = words_.count("an index", n_ - 1);
        read_entry(origin == by_rows ? outer : inner, origin == by_rows ? inner : outer, false);
      }
    }
  }

  Words words_;
  std::size_t n_;
  Entries entries_;
};

}  // namespace

ProblemFile read_siconos(const Text& text) { return SiconosReader(text).read(); }

}  // namespace hlcp::detail
