#pragma once

// Splitting the text of a table into cells.

#include "core/io/text.hpp"

namespace hlcp::detail {

struct Row {
  std::size_t line;
  std::string_view text;
  /// Without quotes and blanks. There is at least one.
  std::vector<std::string_view> cells;
};

/// ';', ',', '|', a tab, or ' ' for any run of blanks. The last row decides, since headings come first.
char detect_separator(const Text& text);

/// The rows, without comments, empty rows and empty cells at the end of a row.
std::vector<Row> split_rows(const Text& text, char separator);

}  // namespace hlcp::detail
