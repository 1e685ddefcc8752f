#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <unordered_map>

#include "core/arith/rational.hpp"
#include "core/io/mps_quadratic.hpp"
#include "core/io/problem_file.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

using Fields = std::vector<std::string_view>;

/// The fields of the fixed format, in which a name may hold blanks. Empty if something stands between them.
Fields fixed_fields(std::string_view line) {
  constexpr std::array<std::pair<std::size_t, std::size_t>, 6> places{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  const auto part = [&](std::size_t from, std::size_t to) {
    return trim(line.substr(std::min(from, line.size()), to - from));
  };
  Fields fields;
  std::size_t previous = 0;
  for (const auto& [from, to] : places) {
    if (!part(previous, from).empty()) return {};
    if (!part(from, to).empty()) fields.push_back(part(from, to));
    previous = to;
  }
  return part(previous, 72).empty() ? fields : Fields();
}

class MpsReader {
 public:
  MpsReader(const Text& text, bool fixed) : text_(text), fixed_(fixed), quadratic_(text, notes_) {}

  [[nodiscard]] std::size_t line() const { return line_; }

  ProblemFile read() {
    for (const Line& line : lines_of(text_)) {
      line_ = line.number;
      const Fields words = split_words(line.text);
      if (line.text.starts_with('*')) {
        read_comment(lowercase(trim(line.text)));
        continue;
      }
      // Some files hold their quadratic part as a second problem, after the first ENDATA.
      if (section_ == "endata" && !(lowercase(words.front()).starts_with('q') && words.size() <= 2)) continue;
      if (begins_section(line.text, words)) continue;
      const bool one_word = section_ == "objsense" || (section_ == "objname" && words.size() == 1);
      Fields fields = fixed_ && !one_word ? fixed_fields(line.text) : words;
      const auto is_comment = [this](std::string_view field) {
        return field.starts_with('$') && !rows_by_name_.contains(field) && !columns_by_name_.contains(field);
      };
      if (fields.size() > 2)
        fields.erase(std::find_if(fields.begin() + 2, fields.end(), is_comment), fields.end());
      if (fields.empty()) fail("the line does not fit the columns of the fixed format");
      read_data(fields);
    }
    if (section_ != "endata") fail("there is no ENDATA; is the file cut off?");
    return finish();
  }

 private:
  struct Row {
    char kind;
    std::optional<Rational> side{}, range{};
    /// The columns that have an entry, in rising order.
    Indices columns{};

    /// Returns whether it is the column's first.
    bool note_entry(std::size_t column) {
      const auto place = std::ranges::lower_bound(columns, column);
      if (place != columns.end() && *place == column) return false;
      columns.insert(place, column);
      return true;
    }
  };

  [[noreturn]] void fail(std::string_view cause) const { fail_on_line(text_, line_, cause); }
  [[nodiscard]] Rational number(std::string_view word) const { return number_on_line(text_, line_, word); }

  /// PuLP records the sense in a comment alone.
  void read_comment(const std::string& comment) {
    if ((!section_.empty() && section_ != "name") || comment != "*sense:maximize") return;
    program_.maximize = true;
    notes_.push_back(fmt::format("{}:{}: maximizing, as this comment says, unless OBJSENSE says otherwise",
                                 text_.name, line_));
  }

  bool begins_section(std::string_view line, const Fields& words) {
    static const std::set<std::string> known{"name", "objsense", "objname", "rows",  "columns",
                                             "rhs",  "ranges",   "bounds",  "endata"};
    if (words.size() > 2 && !section_.empty() && line.front() == ' ') return false;
    const std::string word = lowercase(words.front());
    const bool takes_value = word == "name" || word == "objsense" || word == "objname";
    const bool indented = line.front() == ' ' || line.front() == '\t';
    if (known.contains(word) && (words.size() == 1 || (takes_value && (!indented || section_.empty())))) {
      section_ = word;
      if (words.size() > 1 && word != "name") read_data({words[1]});
      return true;
    }
    if (QuadraticSection::is_name(word) && (words.size() == 1 || (words.size() == 2 && !indented))) {
      if (words.size() == 2 && find(rows_by_name_, words[1], "row") != objective_)
        fail("quadratic constraints are not supported");
      quadratic_.begin(line_, word);
      section_ = "quadratic";
      return true;
    }
    if (!indented && words.size() <= 2 && section_ != "objsense" && section_ != "objname" &&
        !(section_ == "rows" && words.size() == 2) &&
        !(words.size() == 2 && (rows_by_name_.contains(words[0]) || section_ == "bounds") &&
          word != "qcmatrix")) {
      fail(
          fmt::format("the section '{:.40}' is not supported; only linear programs, with a quadratic "
                      "objective or without, are read",
                      words.front()));
    }
    return false;
  }

  void read_data(const Fields& fields) {
    if (section_ == "rows") return read_row(fields);
    if (section_ == "columns") return read_column(fields);
    if (section_ == "rhs") return read_sides(fields, &Row::side);
    if (section_ == "ranges") return read_sides(fields, &Row::range);
    if (section_ == "bounds") return read_bound(fields);
    if (section_ == "quadratic") return read_quadratic(fields);
    const std::string word = lowercase(fields.front());
    if (section_ == "objname") {
      objective_name_ = fields.front();
    } else if (section_ == "objsense" && (word.starts_with("max") || word.starts_with("min"))) {
      program_.maximize = word.starts_with("max");
    } else {
      fail(section_ == "objsense" ? "the sense must be MIN or MAX" : "expected a section, such as ROWS");
    }
  }

  void read_row(const Fields& fields) {
    const std::string kind = lowercase(fields.front());
    if (fields.size() != 2 || kind.size() != 1 ||
        std::string_view("nlge").find(kind) == std::string_view::npos)
      fail("a row is N, L, G or E, and a name");
    if (!rows_by_name_.emplace(fields[1], rows_.size()).second)
      fail(fmt::format("the row '{:.40}' is declared twice", fields[1]));
    if (kind == "n" && !objective_ && (objective_name_.empty() || objective_name_ == fields[1]))
      objective_ = rows_.size();
    rows_.push_back({kind.front()});
  }

  [[nodiscard]] std::size_t find(const std::unordered_map<std::string_view, std::size_t>& names,
                                 std::string_view name, const char* what) const {
    const auto found = names.find(name);
    if (found == names.end()) fail(fmt::format("unknown {} '{:.40}'", what, name));
    return found->second;
  }

  void read_column(const Fields& fields) {
    if (fields.size() > 1 && fields[1] == "'MARKER'")
      fail("integer variables are not supported; remove the MARKER lines to solve the relaxation");
    if (fields.size() != 3 && fields.size() != 5)
      fail("expected a column, and one or two pairs of a row and a value");
    const std::size_t column = declare(fields[0]);
    for (std::size_t f = 1; f < fields.size(); f += 2) {
      const std::size_t row = find(rows_by_name_, fields[f], "row");
      if (!rows_[row].note_entry(column))
        fail(fmt::format("ambiguous: column '{:.40}' has two entries in row '{:.40}'", fields[0], fields[f]));
      if (row == objective_) {
        program_.cost[column] = number(fields[f + 1]);
      } else {
        entries_.add(row, column, number(fields[f + 1]));
      }
    }
  }

  std::size_t declare(std::string_view column) {
    const auto [entry, is_new] = columns_by_name_.try_emplace(column, program_.columns.size());
    if (is_new) {
      program_.columns.push_back({Rational(0), std::nullopt});
      program_.cost.emplace_back();
    }
    return entry->second;
  }

  /// Some writers leave out of COLUMNS a column that has no entry.
  std::size_t declare_late(std::string_view column) {
    if (!columns_by_name_.contains(column))
      notes_.push_back(fmt::format("{}:{}: the column '{:.40}' is not in COLUMNS, so it has no entries there",
                                   text_.name, line_, column));
    return declare(column);
  }

  void read_quadratic(const Fields& fields) {
    if (fields.size() != 3 && fields.size() != 5)
      fail("expected a column, and one or two pairs of a column and a value");
    const std::size_t column = declare_late(fields[0]);
    for (std::size_t f = 1; f < fields.size(); f += 2)
      quadratic_.add(line_, column, declare_late(fields[f]), number(fields[f + 1]));
  }

  /// A section may hold several named sets, of which the first counts.
  bool in_first_set(std::string_view name) {
    if (name.empty() || first_sets_.emplace(section_, name).first->second == name) return true;
    if (ignored_sets_.insert(name).second)
      notes_.push_back(fmt::format("{}:{}: ignored the second set '{:.40}'", text_.name, line_, name));
    return false;
  }

  void read_sides(const Fields& fields, std::optional<Rational> Row::*part) {
    if (fields.size() < 2 || fields.size() > 5)
      fail("expected a set, and one or two pairs of a row and a value");
    const std::size_t first = fields.size() % 2;
    for (std::size_t f = first; f < fields.size(); f += 2) {
      const std::size_t row = find(rows_by_name_, fields[f], "row");
      std::optional<Rational>& target = rows_[row].*part;
      const int sign = sign_of_infinity(fields[f + 1]);
      const bool loosens = part == &Row::range || rows_[row].kind == (sign > 0 ? 'l' : 'g') ||
                           (rows_[row].kind == 'n' && row != objective_);
      const Rational value = sign != 0 && loosens ? Rational(sign * power(10, 200)) : number(fields[f + 1]);
      if (!in_first_set(first == 1 ? fields[0] : "")) continue;
      if (target) fail(fmt::format("ambiguous: the row '{:.40}' has two values", fields[f]));
      target = value;
    }
  }

  /// 0 unless the word spells an infinity.
  static int sign_of_infinity(std::string_view word) {
    const std::string text = lowercase(word.substr(word.starts_with('+') || word.starts_with('-') ? 1 : 0));
    if (text != "inf" && text != "infinity") return 0;
    return word.starts_with('-') ? -1 : 1;
  }

  /// A lower bound for a positive side, and else an upper one.
  [[nodiscard]] std::optional<Rational> bound(std::string_view word, int side) const {
    return sign_of_infinity(word) == -side ? std::nullopt : finite_bound(number(word), side);
  }

  void read_bound(const Fields& fields) {
    const std::string kind = lowercase(fields.front());
    const bool has_value = kind == "up" || kind == "lo" || kind == "fx";
    if (kind == "bv" || kind == "li" || kind == "ui" || kind == "sc")
      fail("integer and semicontinuous variables are not supported");
    if (!has_value && kind != "fr" && kind != "mi" && kind != "pl")
      fail(fmt::format("unknown kind of bound '{:.40}'", fields.front()));
    if (fields.size() < (has_value ? 3U : 2U) || fields.size() > 4)
      fail("expected a kind of bound, a set, a column and a value");
    const bool has_set = fields.size() == 4 ||
                         (!has_value && fields.size() == 3 &&
                          (columns_by_name_.contains(fields[2]) || !columns_by_name_.contains(fields[1])));
    const std::string_view name = fields[has_set ? 2 : 1];
    // A fourth field that is no value shows a name with a blank, which only the fixed format reads.
    if (!has_value && fields.size() == 4) static_cast<void>(find(columns_by_name_, name, "column"));
    if (!in_first_set(has_set ? fields[1] : "")) return;
    const std::size_t column = declare_late(name);
    auto& [lower, upper] = program_.columns[column];
    if (kind == "fr" || kind == "pl") upper.reset();
    if (kind == "fr" || kind == "mi") lower.reset();
    if (kind == "lo") lower = bound(fields.back(), 1);
    if (kind == "up") upper = bound(fields.back(), -1);
    if (kind == "fx") lower = upper = number(fields.back());
    if (kind != "up" && kind != "pl") lower_given_.insert(column);
    if (kind == "up" && upper && *upper < 0 && !lower_given_.contains(column)) {
      negative_uppers_.emplace_back(line_, column);
      lower.reset();
    }
  }

  static Bounds bounds_of(const Row& row) {
    const Rational side = row.side.value_or(0);
    if (row.kind == 'n') return {};
    const bool upward = row.kind == 'g' || (row.kind == 'e' && row.range >= 0);
    if (row.range && !finite_bound(abs(*row.range), -1))
      return upward ? Bounds{.lower = finite_bound(side, 1)} : Bounds{.upper = finite_bound(side, -1)};
    if (row.range)
      return upward ? Bounds{finite_bound(side, 1), finite_bound(side + abs(*row.range), -1)}
                    : Bounds{finite_bound(side - abs(*row.range), 1), finite_bound(side, -1)};
    return {row.kind == 'l' ? std::nullopt : finite_bound(side, 1),
            row.kind == 'g' ? std::nullopt : finite_bound(side, -1)};
  }

  ProblemFile finish() {
    if (program_.columns.empty()) fail("there are no columns");
    if (!objective_ && !objective_name_.empty())
      fail(fmt::format("the objective '{:.40}' is not a row of kind N", objective_name_));
    for (const auto& [line, column] : negative_uppers_) {
      if (lower_given_.contains(column)) continue;
      notes_.push_back(fmt::format(
          "{}:{}: a negative upper bound without a lower one makes the lower bound -inf", text_.name, line));
    }
    for (const Row& row : rows_) program_.rows.push_back(bounds_of(row));
    if (objective_) program_.constant = -rows_[*objective_].side.value_or(0);
    program_.A = entries_.build(rows_.size(), program_.columns.size());
    program_.Q = quadratic_.matrix(program_.columns.size());
    return {.notes = notes_, .program = std::move(program_)};
  }

  const Text& text_;
  bool fixed_;
  std::size_t line_ = 1;
  std::string section_;
  Notes notes_;
  Program program_;
  QuadraticSection quadratic_;
  Entries entries_;
  std::vector<Row> rows_;
  std::unordered_map<std::string_view, std::size_t> rows_by_name_, columns_by_name_;
  std::string_view objective_name_;
  std::optional<std::size_t> objective_;
  std::set<std::size_t> lower_given_;
  /// The line and the column of each negative upper bound that came before any lower one.
  std::vector<std::pair<std::size_t, std::size_t>> negative_uppers_;
  std::map<std::string, std::string_view> first_sets_;
  std::set<std::string_view> ignored_sets_;
};

}  // namespace

// The two formats differ only where a name holds a blank, and then the free reading fails.
ProblemFile read_mps(const Text& text) {
  MpsReader free(text, false);
  try {
    return free.read();
  } catch (const InputError&) {
    MpsReader fixed(text, true);
    try {
      return fixed.read();
    } catch (const InputError&) {
      if (fixed.line() > free.line()) throw;
    }
    throw;
  }
}

}  // namespace hlcp::detail
