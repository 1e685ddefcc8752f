#include "core/io/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "core/io/cells.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

using Cells = std::span<const std::string_view>;

/// Whether the cells count up from `first`.
bool counts_from(Cells cells, std::size_t first) {
  return std::ranges::all_of(cells, [&](std::string_view cell) { return cell == std::to_string(first++); });
}

bool counts(Cells cells) { return counts_from(cells, 0) || counts_from(cells, 1); }

/// Whether a cell is meant as a number, even as a faulty one such as NaN.
bool looks_numeric(std::string_view cell) {
  std::string dotted(cell);
  std::ranges::replace(dotted, ',', '.');
  try {
    return try_parse_rational(dotted).has_value();
  } catch (const InputError&) {
    return true;
  }
}

/// Whether commas in cells such as 1,234 could as well separate thousands.
bool could_be_thousands(std::string_view cell) {
  const std::size_t first = cell.find_first_of("0123456789");
  const std::size_t comma = cell.find(',');
  return first < comma && comma - first <= 3 && cell[first] != '0' && cell.size() == comma + 4 &&
         cell.find_first_not_of("0123456789", comma + 1) == std::string_view::npos;
}

/// The rows of a table, on their way to holding nothing but its numbers.
class Table {
 public:
  Table(const Text& text, char separator)
      : text_(text), separator_(separator), rows_(split_rows(text, separator)) {
    drop_headings();
    if (std::ranges::none_of(first_column(), looks_numeric) && width() > 1) drop_first_column();
  }

  [[nodiscard]] std::size_t height() const { return rows_.size(); }
  [[nodiscard]] std::size_t width() const { return rows_.front().cells.size(); }
  [[nodiscard]] Cells first_row() const { return rows_.front().cells; }
  [[nodiscard]] std::size_t first_line() const { return rows_.front().line; }
  [[nodiscard]] std::size_t heading_width() const { return heading_ ? heading_->cells.size() : 0; }

  [[nodiscard]] std::vector<std::string_view> first_column() const {
    std::vector<std::string_view> column;
    column.reserve(rows_.size());
    for (const Row& row : rows_) column.push_back(row.cells.front());
    return column;
  }

  /// Whether each row, read whole, is one number with at most a decimal comma.
  [[nodiscard]] bool could_be_one_column() const {
    return separator_ == ',' &&
           std::ranges::all_of(rows_, [](const Row& row) { return looks_numeric(row.text); });
  }

  void join_cells() {
    for (Row& row : rows_) row.cells = {row.text};
  }

  void drop_first_row() { rows_.erase(rows_.begin()); }

  void drop_first_column() {
    require_rectangle();
    for (Row& row : rows_) row.cells.erase(row.cells.begin());
  }

  [[noreturn]] void fail_shape(std::string_view wanted) const {
    require_rectangle();
    throw InputError(fmt::format(
        "{}: mismatched shapes: it holds {} x {} numbers, but {}{}", text_.name, height(), width(), wanted,
        heading_ ? fmt::format(" (line {} is not all numbers, and was taken for a heading)", heading_->line)
                 : ""));
  }

  [[nodiscard]] Matrix numbers() const {
    require_rectangle();
    check_commas();
    std::vector<Matrix::Entry> entries;
    entries.reserve(height() * width());
    std::string dotted;
    for (Matrix::Index i = 0; i < height(); ++i) {
      for (Matrix::Index j = 0; j < width(); ++j) {
        if (rows_[i].cells[j] == "0") continue;
        dotted = rows_[i].cells[j];
        std::ranges::replace(dotted, ',', '.');
        try {
          if (dotted.empty()) throw InputError("the cell is empty");
          entries.push_back({i, j, parse_rational(dotted)});
        } catch (const InputError& error) {
          fail_on_line(text_, rows_[i].line, fmt::format("entry {}: {}", j + 1, error.what()));
        }
      }
    }
    return {height(), width(), std::move(entries)};
  }

 private:
  /// A heading has words after its first cell, or is a lone word, or numbers the columns after a corner cell.
  [[nodiscard]] bool is_heading(const Row& row) const {
    const Cells rest = Cells(row.cells).subspan(1);
    const Row& last = rows_.back();
    if (row.cells.size() == last.cells.size() && looks_numeric(row.cells.front())) return false;
    if (!std::ranges::all_of(rest, [](std::string_view cell) { return cell.empty() || looks_numeric(cell); }))
      return true;
    if (looks_numeric(row.cells.front())) return false;
    if (row.cells.size() != last.cells.size() || rest.empty()) return true;
    if (row.cells.front().empty()) return !last.cells.front().empty() && counts(rest);
    const bool is_word = row.cells.front().size() > 3 && std::ranges::all_of(row.cells.front(), [](char c) {
                           return std::isalpha(static_cast<unsigned char>(c)) != 0;
                         });
    return looks_numeric(last.cells.front()) && (is_word || counts(rest));
  }

  void drop_headings() {
    const auto data = std::ranges::find_if(rows_, [this](const Row& row) { return !is_heading(row); });
    if (data == rows_.end()) {
      if (rows_.empty()) throw InputError(text_.name + ": the file holds no numbers");
      return;  // reading the cells says what is wrong with them
    }
    if (data != rows_.begin()) heading_ = *std::prev(data);
    rows_.erase(rows_.begin(), data);
  }

  void require_rectangle() const {
    for (const Row& row : rows_) {
      if (row.cells.size() == width()) continue;
      fail_on_line(
          text_, row.line,
          fmt::format("mismatched shapes: the row has {} entries, but line {} has {}{}", row.cells.size(),
                      first_line(), width(),
                      &row == &rows_.back() && row.cells.size() < width() ? "; is the file cut off?" : ""));
    }
  }

  void check_commas() const {
    std::optional<Line> comma;
    bool point = false;
    bool thousands = separator_ != ';';
    for (const Row& row : rows_) {
      for (const std::string_view cell : row.cells) {
        point = point || cell.find('.') != std::string_view::npos;
        if (cell.find(',') == std::string_view::npos) continue;
        if (!comma) comma = Line{row.line, cell};
        thousands = thousands && could_be_thousands(cell);
      }
    }
    if (comma && (point || thousands)) {
      fail_on_line(text_, comma->number,
                   fmt::format("ambiguous: the comma in '{:.40}' may mark decimals or thousands; save the "
                               "file with decimal points and no grouping",
                               comma->text));
    }
  }

  const Text& text_;
  char separator_;
  std::vector<Row> rows_;
  std::optional<Row> heading_;
};

}  // namespace

Matrix TableReader::square_matrix(const Text& text) {
  const char separator = detect_separator(text);
  commas_separate_ = separator == ',';
  Table table(text, separator);
  const bool labelled = table.heading_width() == table.width();
  if (table.height() == 1 && table.width() == 2 && table.could_be_one_column()) {
    notes_.push_back(text.name + ": read the comma as a decimal mark");
    table.join_cells();
  }
  if (table.width() == table.height() + 1 && (table.height() > 1 || labelled) &&
      counts(table.first_column())) {
    notes_.push_back(text.name + ": took the first column for row numbers");
    table.drop_first_column();
    numbered_rows_ = true;
  } else if (table.height() == table.width() + 1 && table.width() > 1 && counts_from(table.first_row(), 0)) {
    notes_.push_back(text.name + ": took the first row for column numbers");
    table.drop_first_row();
    numbered_columns_ = true;
  }
  if (table.height() != table.width()) table.fail_shape("the matrix must be square");
  return table.numbers();
}

RationalVector TableReader::vector(const Text& text, std::size_t length) {
  Table table(text, detect_separator(text));
  if (numbered_columns_ && table.height() * table.width() > length && table.height() > 1 &&
      counts_from(table.first_row(), 0))
    table.drop_first_row();
  const bool indexed =
      counts(table.first_column()) &&
      ((table.height() == length && table.width() == 2) ||
       (table.height() == 1 && table.width() == length + 1 && table.heading_width() == length + 1));
  const bool one_column = table.height() == length && table.could_be_one_column();
  if (indexed && one_column && !(commas_separate_ && (numbered_rows_ || table.heading_width() == 2))) {
    fail_on_line(
        text, table.first_line(),
        "ambiguous: the commas may mark decimals, or follow row numbers; drop the row numbers, or use "
        "decimal points");
  }
  if (indexed) {
    notes_.push_back(text.name + ": took the first column for row numbers");
    table.drop_first_column();
  } else if (one_column && !(commas_separate_ && table.heading_width() == 2)) {
    notes_.push_back(text.name + ": read the commas as decimal marks");
    table.join_cells();
  }
  if (table.height() * table.width() != length || std::min(table.height(), table.width()) != 1) {
    table.fail_shape(fmt::format("a row or a column of {} is needed", length));
  }
  return as_vector(table.numbers());
}

}  // namespace hlcp::detail
