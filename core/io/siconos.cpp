#include <fmt/core.h>

#include "core/io/problem_file.hpp"
#include "core/io/words.hpp"

namespace hlcp::detail {
namespace {

void expect_order(Words& words, std::size_t n) {
  for (const char* what : {"the number of rows", "the number of columns"}) {
    const std::size_t found = words.count(what, max_order);
    if (found != n) words.fail(fmt::format("mismatched shapes: {} is {}, but n is {}", what, found, n));
  }
}

/// A block stored column by column.
void read_block(Words& words, Entries& entries, std::size_t row, std::size_t rows, std::size_t column,
                std::size_t columns) {
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t i = 0; i < rows; ++i) entries.add(row + i, column + j, words.number("an entry of M"));
  }
}

}  // namespace

ProblemFile read_siconos(const Text& text) {
  Words words(text, lines_of(text));
  const std::size_t n = words.count("the order n", max_order);
  const std::size_t storage = words.count("the storage type", max_order);
  expect_order(words, n);
  Entries entries;
  if (storage != 0) words.fail(fmt::format("unknown storage type {}", storage));
  expect_order(words, n);
  read_block(words, entries, 0, n, 0, n);
  ProblemFile file;
  for (std::size_t i = 0; i < n; ++i) file.problem.q.push_back(words.number("an entry of q"));
  if (words.number_follows())
    words.fail(fmt::format("mismatched shapes: more numbers follow the {} entries of q", n));
  file.problem.M = entries.build(n, n);
  return file;
}

}  // namespace hlcp::detail
