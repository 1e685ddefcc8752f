#include "core/expr/pasted_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <set>
#include <span>
#include <tuple>

namespace hlcp::detail::journal {
namespace {

constexpr std::size_t max_bars = 1000;
constexpr std::size_t max_pairing_steps = 200'000;

bool is_one_of(const Mark& mark, std::initializer_list<std::string_view> texts) {
  return std::ranges::count(texts, mark.text) != 0;
}

bool is_bar(const Mark& mark) { return is_one_of(mark, {"|", "‖"}); }
bool is_sign(const Mark& mark) { return is_one_of(mark, {"+", "-"}); }
bool opens_bracket(const Mark& mark) { return is_one_of(mark, {"(", "[", "{", "❴", "⌈", "⌊", "⟨"}); }
bool closes_bracket(const Mark& mark) { return is_one_of(mark, {")", "]", "}", "❵", "⌉", "⌋", "⟩"}); }
bool is_separator(const Mark& mark) { return is_one_of(mark, {",", ";", "and", "⇒", "for all", "."}); }
bool is_spacing(const Mark& mark) { return is_one_of(mark, {"&", "\\\\", "\\quad"}); }

void drop_punctuation(std::vector<Mark>& marks) {
  while (!marks.empty() && (is_spacing(marks.back()) || is_one_of(marks.back(), {".", ",", ";"})))
    marks.pop_back();
}

/// Formulas hold in every coordinate anyway.
void drop_range_of_index(std::vector<Mark>& marks, const NameTest& is_known) {
  constexpr std::size_t longest = 14;
  for (std::size_t size = std::min(longest, marks.size()); size > 1; --size) {
    const std::span<const Mark> tail = std::span(marks).last(size);
    const bool is_universal = tail.front().text == "for all";
    if (!is_universal && !is_one_of(tail.front(), {",", "\\quad"})) continue;
    std::string range;
    for (const Mark& mark : tail.subspan(1)) range += mark.text;
    for (const std::string i : {"i", "j"}) {
      const std::set ranges{i + "==1,…,n", i + "==1,2,…,n", i + "∈❴1,…,n❵", i + "∈❴1,2,…,n❵",
                            "1<=" + i + "<=n"};
      if (is_known(i) || !(ranges.contains(range) || (is_universal && range == i))) continue;
      marks.resize(marks.size() - size);
      return drop_punctuation(marks);
    }
  }
}

/// Searches for the ways to pair the bars, and stops at the second.
class BarPairing {
 public:
  BarPairing(const Source& source, std::vector<Mark> marks, const NameTest& may_be_vector)
      : source_(source), marks_(std::move(marks)), may_be_vector_(may_be_vector) {
    search(0, "", false);
  }

  std::vector<std::vector<Mark>> ways;

 private:
  /// A letter for each kind and size of bar.
  static char kind_of(const Mark& bar) { return static_cast<char>((bar.text == "|" ? 'a' : 'A') + bar.size); }

  /// `open` has the brackets and the bars that are open at that mark, the innermost last.
  void search(std::size_t at, std::string open, bool after_operand) {
    if (ways.size() > 1 || dead_ends_.contains({at, open, after_operand})) return;
    const std::tuple state{at, open, after_operand};
    const std::size_t known = ways.size();
    if (pass_to_bar(at, open, after_operand)) {
      if (at == marks_.size()) {
        if (open.find_first_not_of('(') == std::string::npos) ways.push_back(marks_);
      } else {
        try_sides(at, open, after_operand);
      }
    }
    if (ways.size() == known) dead_ends_.insert(state);
  }

  /// False if a bar is still open where it cannot be.
  bool pass_to_bar(std::size_t& at, std::string& open, bool& after_operand) {
    for (; at < marks_.size() && !is_bar(marks_[at]); ++at) {
      if (++steps_ > max_pairing_steps + marks_.size())
        fail_at(source_, 0, R"(its bars are too many to pair; mark them with \left and \right)");
      const Mark& mark = marks_[at];
      const bool is_in_bar = !open.empty() && open.back() != '(';
      if (is_in_bar && (closes_bracket(mark) || is_relation(mark) || is_separator(mark))) return false;
      if (opens_bracket(mark)) open += '(';
      if (closes_bracket(mark) && !open.empty()) open.pop_back();
      after_operand = ends_operand(mark) || (at > 0 && is_one_of(marks_[at - 1], {"^", "_"}));
    }
    return true;
  }

  void try_sides(std::size_t at, const std::string& open, bool after_operand) {
    Mark& bar = marks_[at];
    const Side given = bar.side;
    const bool is_in_same = open.ends_with(kind_of(bar));
    if (given != Side::opens && after_operand && is_in_same) {
      bar.side = Side::closes;
      search(at + 1, open.substr(0, open.size() - 1), true);
    }
    if (given == Side::opens || (given == Side::either && may_open(at, after_operand && is_in_same))) {
      bar.side = Side::opens;
      search(at + 1, open + kind_of(bar), false);
    }
    bar.side = given;
  }

  /// A bar that could close does not open before a sign, as in |a| - 2|b|, or if no vector follows to be
  /// measured, as in ‖u‖ θ + 2‖w‖.
  [[nodiscard]] bool may_open(std::size_t at, bool could_close) const {
    const Mark& next = marks_[at + 1];
    if (is_sign(next)) return !could_close;
    if (!is_bar(next) && !begins_operand(next)) return false;
    if (!could_close || marks_[at].text == "|") return true;
    while (++at < marks_.size() && marks_[at].text != "‖") {
      if (marks_[at].kind == Token::Kind::name && may_be_vector_(marks_[at].text)) return true;
    }
    return false;
  }

  const Source& source_;
  std::vector<Mark> marks_;
  const NameTest& may_be_vector_;
  std::set<std::tuple<std::size_t, std::string, bool>> dead_ends_;
  std::size_t steps_ = 0;
};

std::string with_bars_named(const std::vector<Mark>& marks) {
  std::string text;
  for (const Mark& mark : marks) {
    const bool is_tight =
        text.empty() || text.ends_with('(') || mark.side == Side::closes || mark.text.empty();
    if (!is_tight) text += ' ';
    text += !is_bar(mark) ? mark.text : mark.side == Side::closes ? ")" : mark.text == "|" ? "abs(" : "norm(";
  }
  return text;
}

}  // namespace

bool begins_operand(const Mark& mark) {
  if (is_bar(mark)) return mark.side == Side::opens;
  return mark.kind == Token::Kind::number || mark.kind == Token::Kind::name || opens_bracket(mark) ||
         is_one_of(mark, {"√", "\\frac", "\\sqrt", "\\norm", "\\abs"});
}

bool ends_operand(const Mark& mark) {
  if (is_bar(mark)) return mark.side == Side::closes;
  return mark.kind == Token::Kind::number || mark.kind == Token::Kind::name || closes_bracket(mark) ||
         mark.text == "'";
}

bool is_relation(const Mark& mark) { return is_one_of(mark, {"<", "<=", "==", ">=", ">", "∈"}); }

std::vector<Mark> on_one_line(const Source& source, std::vector<Mark> marks, const NameTest& is_known) {
  const Mark end = marks.back();
  marks.pop_back();
  drop_punctuation(marks);
  drop_range_of_index(marks, is_known);
  std::vector<Mark> line;
  for (auto mark = marks.begin(); mark != marks.end();) {
    const auto next = std::find_if_not(mark, marks.end(), is_spacing);
    const bool breaks = std::any_of(mark, next, [](const Mark& space) { return space.text == "\\\\"; });
    const bool is_after_script = line.size() > 1 && is_one_of(line[line.size() - 2], {"^", "_"});
    const bool is_after_operand =
        !line.empty() && (ends_operand(line.back()) || is_bar(line.back()) || is_after_script);
    // A line that is indented and begins with a sign goes on with the one before.
    const bool goes_on = breaks && next - mark > 1 && is_sign(*next);
    if (next != mark && is_after_operand && !goes_on &&
        (begins_operand(*next) || is_bar(*next) || is_sign(*next))) {
      if (!breaks || is_sign(*next))
        fail_between(source, mark->offset, "one formula that goes on", "two formulas, to be parted by 'and'");
      line.push_back({Token::Kind::symbol, "and", mark->offset});
    }
    line.push_back(*next);
    mark = next + 1;
  }
  line.push_back(end);
  return line;
}

void pair_bars(const Source& source, std::vector<Mark>& marks, const NameTest& may_be_vector) {
  const auto count = static_cast<std::size_t>(std::ranges::count_if(marks, is_bar));
  if (count == 0) return;
  const std::size_t first = std::ranges::find_if(marks, is_bar)->offset;
  if (count > max_bars) fail_at(source, first, fmt::format("past the limit of {} bars", max_bars));
  // Where all bars come in twos, as in ||v||, each two are the sign of a norm.
  std::vector<Mark> doubled;
  for (const Mark& mark : marks) {
    const bool is_second = mark.text == "|" && !doubled.empty() && doubled.back().text == "|" &&
                           doubled.back().offset + 1 == mark.offset;
    if (is_second) {
      doubled.back().text = "‖";
    } else {
      doubled.push_back(mark);
    }
  }
  if (std::ranges::count(doubled, "|", &Mark::text) == 0) marks = std::move(doubled);
  std::vector<std::vector<Mark>> ways = BarPairing(source, marks, may_be_vector).ways;
  if (ways.empty()) fail_at(source, first, "the bars do not pair up");
  if (ways.size() > 1) {
    const auto differs = std::ranges::mismatch(ways[0], ways[1], {}, &Mark::side, &Mark::side).in1;
    fail_between(source, differs->offset, with_bars_named(ways[0]), with_bars_named(ways[1]));
  }
  marks = std::move(ways.front());
}

}  // namespace hlcp::detail::journal
