#include "experiments/cli/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/io/json.hpp"

namespace hlcp::detail {

namespace {

/// Users' text must not steer the terminal.
std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(
      result, [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; }, '?');
  return result;
}

/// The first line begins with `lead`, and the others with `indent`.
void print_lines(std::string_view text, std::string_view lead, std::string_view indent, std::size_t width) {
  std::string line;
  for (const std::string_view word : split_words(text)) {
    if (!line.empty() && lead.size() + line.size() + word.size() >= width)
      fmt::print("{}{}\n", std::exchange(lead, indent), std::exchange(line, ""));
    line += fmt::format("{}{}", line.empty() ? "" : " ", printable(word));
  }
  fmt::print("{}{}\n", line.empty() ? lead.substr(0, lead.find_last_not_of(' ') + 1) : lead, line);
}

}  // namespace

void warn(std::string_view message) { fmt::print(stderr, "hlcp: {}\n", message); }

void print_json(const Json& document) { fmt::print("{}\n", dump(document)); }

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], row[j].size());
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t j = 0; j < row.size(); ++j) line += fmt::format("{:{}}  ", printable(row[j]), widths[j]);
    fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void print_row(const std::vector<std::string>& cells, const std::vector<std::size_t>& widths,
               std::size_t width) {
  constexpr std::size_t least_room = 30;
  std::string lead;
  for (std::size_t j = 0; j < widths.size(); ++j)
    lead += fmt::format("{:{}}  ", printable(cells.at(j)), widths[j]);
  print_lines(cells.back(), lead, std::string(std::min(lead.size(), width - least_room), ' '), width);
}

void print_paragraph(std::string_view text, std::string_view indent, std::size_t width) {
  print_lines(text, indent, indent, width);
}

std::optional<std::size_t> terminal_width() {
  constexpr std::size_t usual = 80;
  constexpr std::size_t least = 40;
  if (isatty(STDOUT_FILENO) == 0) return std::nullopt;
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return usual;
  return std::max<std::size_t>(size.ws_col, least);
}

void print_pasted(const std::vector<Pasted>& formulas) {
  for (const auto& [typed, read] : formulas) fmt::print("Read {}\n  as {}\n", typed, read);
  if (!formulas.empty()) fmt::print("\n");
}

}  // namespace hlcp::detail
