#include "core/io/cells.hpp"

#include <algorithm>

namespace hlcp::detail {
namespace {

constexpr auto npos = std::string_view::npos;

std::string_view without_comment(std::string_view line) {
  for (const std::string_view mark : {" # ", "\t# ", " % ", "\t% "}) line = line.substr(0, line.find(mark));
  return line;
}

/// The lines with data, without comments. A MATLAB literal such as M = [1 2; 3 4]; gives a line for each row.
std::vector<Line> data_lines(const Text& text) {
  std::vector<Line> lines;
  bool in_brackets = false;
  for (const Line& line : lines_of(text)) {
    std::string_view rest = without_comment(line.text);
    const std::size_t bracket = rest.find('[');
    const std::string_view lead = trim(rest.substr(0, bracket));
    if (bracket != npos &&
        (lead.empty() || (lead.ends_with('=') && !lead.starts_with('%') && !lead.starts_with('#')))) {
      in_brackets = true;
      rest.remove_prefix(bracket + 1);
    }
    rest = rest.substr(0, rest.find_last_not_of("; \t]") + 1);
    for (std::size_t end = 0; in_brackets && !trim(rest).starts_with('%') && (end = rest.find(';')) != npos;
         rest.remove_prefix(end + 1))
      lines.push_back({line.number, rest.substr(0, end)});
    lines.push_back({line.number, rest});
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
  if (separator == ' ' && line.find('"') == npos) {
    cells = split_words(line);
  } else {
    std::size_t start = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
      if (line[i] == '"') quoted = !quoted;
      if ((line[i] != separator && (separator != ' ' || line[i] != '\t')) || quoted) continue;
      cells.push_back(line.substr(start, i - start));
      start = i + 1;
    }
    cells.push_back(line.substr(start));
    if (separator == ' ') std::erase(cells, "");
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
