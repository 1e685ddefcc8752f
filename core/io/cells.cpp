#include "core/io/cells.hpp"

#include <algorithm>

namespace hlcp::detail {
namespace {

constexpr auto npos = std::string_view::npos;

/// The lines with data, without the brackets and closing semicolons of a MATLAB literal.
std::vector<Line> data_lines(const Text& text) {
  std::vector<Line> lines = lines_of(text);
  for (Line& line : lines) {
    line.text = line.text.substr(0, line.text.find_last_not_of("; \t]") + 1);
    if (trim(line.text).starts_with('[')) line.text = trim(line.text).substr(1);
  }
  std::erase_if(lines, [](const Line& line) {
    const std::string_view start = trim(line.text);
    // A spreadsheet's #N/A or #REF! is a missing value, not a comment.
    const bool error_value = start.size() > 2 && start[1] >= 'A' && start[1] <= 'Z' &&
                             start.substr(0, 8).find_first_of("/!?") != npos;
    return start.find_first_not_of(",;\t\" ") == npos || (start.starts_with('#') && !error_value) ||
           start.starts_with('%') || start.starts_with("```");
  });
  return lines;
}

std::string outside_quotes(std::string_view line) {
  std::string result;
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') quoted = !quoted;
    result += quoted || c == '"' ? '0' : c;
  }
  return result;
}

std::string_view unquote(std::string_view cell) {
  cell = trim(cell);
  const bool quoted =
      cell.size() >= 2 && cell.front() == cell.back() && (cell.front() == '"' || cell.front() == '\'');
  return quoted ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

std::vector<std::string_view> split_cells(std::string_view line, char separator) {
  std::vector<std::string_view> cells;
  if (separator == ' ') {
    cells = split_words(line);
  } else {
    std::size_t start = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
      if (line[i] == '"') quoted = !quoted;
      if (line[i] != separator || quoted) continue;
      cells.push_back(line.substr(start, i - start));
      start = i + 1;
    }
    cells.push_back(line.substr(start));
  }
  for (std::string_view& cell : cells) cell = unquote(cell);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  cells.shrink_to_fit();
  return cells;
}

}  // namespace

char detect_separator(const Text& text) {
  const std::vector<Line> lines = data_lines(text);
  if (lines.empty()) return ' ';
  const std::string last = outside_quotes(lines.back().text);
  if (last.find(';') != npos) return ';';
  if (last.find('|') != npos) return '|';
  const std::vector<std::string_view> words = split_words(last);
  const auto separates = [](std::string_view word) {
    return word.starts_with(',') || word.ends_with(',') || std::ranges::count(word, ',') > 1;
  };
  if (last.find(',') != npos && (words.size() == 1 || std::ranges::any_of(words, separates))) return ',';
  // Tabs matter as such only where they close cells that hold blanks, such as labels.
  const std::vector<std::string_view> cells = split_cells(last, '\t');
  const bool labelled = cells.size() > 1 && cells.size() < words.size() &&
                        std::isalpha(static_cast<unsigned char>(last.front())) != 0;
  return labelled ? '\t' : ' ';
}

std::vector<Row> split_rows(const Text& text, char separator) {
  std::vector<Row> rows;
  for (const Line& line : data_lines(text)) {
    Row row{line.number, trim(line.text), split_cells(line.text, separator)};
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace hlcp::detail
