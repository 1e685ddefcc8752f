#pragma once

// Tables of numbers as people save them: CSV in any dialect, or columns of text.

#include "core/io/text.hpp"
#include "core/linear/algebra.hpp"

namespace hlcp::detail {

using Notes = std::vector<std::string>;

/// Reads the tables of one problem: its matrices first, whose layout settles doubts about its vectors.
/// The shape that is expected decides what is a heading or an index; each such decision leaves a note.
class TableReader {
 public:
  explicit TableReader(Notes& notes) : notes_(notes) {}

  Matrix square_matrix(const Text& text);
  /// A row or a column.
  RationalVector vector(const Text& text, std::size_t length);

 private:
  Notes& notes_;
  /// Whether commas separated the cells of the last matrix, so that they are no decimal marks.
  bool commas_separate_ = false;
  bool numbered_rows_ = false;
  bool numbered_columns_ = false;
};

}  // namespace hlcp::detail
