#include "core/expr/pasted_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <span>
#include <utility>

#include "core/expr/pasted_spellings.hpp"

namespace hlcp::detail {
namespace journal {
namespace {

const Spelling* spelling_at(std::span<const Spelling> table, std::string_view text) {
  const auto found =
      std::ranges::find_if(table, [&](const Spelling& s) { return text.starts_with(s.typed); });
  return found == table.end() ? nullptr : &*found;
}

const Spelling* spelling_of(std::span<const Spelling> table, std::string_view text) {
  const auto found = std::ranges::find(table, text, &Spelling::typed);
  return found == table.end() ? nullptr : &*found;
}

bool is_figure(char c) { return c >= '0' && c <= '9'; }
bool is_numeral(char c) { return is_figure(c) || c == '.'; }
bool is_latin(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// The upright form of the italic or bold letter that begins the text, as a PDF file has them, or nothing.
std::string upright_letter(std::string_view text) {
  if (text.size() < 4 || text[0] != '\xF0' || text[1] != '\x9D') return "";
  const unsigned code = 0x1D000U + ((static_cast<unsigned char>(text[2]) & 0x3FU) << 6U) +
                        (static_cast<unsigned char>(text[3]) & 0x3FU);
  if (code >= 0x1D400U && code <= 0x1D49BU) {
    const unsigned place = (code - 0x1D400U) % 52;
    return {static_cast<char>(place < 26 ? 'A' + place : 'a' + place - 26)};
  }
  if (code < 0x1D6A8U || code > 0x1D755U) return "";
  // Each letter here has two bytes. A question mark stands for one that formulas do not use.
  constexpr std::string_view alphabet = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡ¿ΣΤΥΦΧΨΩ¿αβγδεζηθικλμνξοπρςστυφχψω¿ϵϑκϕρ¿";
  const Spelling* letter = spelling_at(greek, alphabet.substr(std::size_t{2} * ((code - 0x1D6A8U) % 58)));
  return letter == nullptr ? "" : std::string(letter->meant);
}

class Scanner {
 public:
  Scanner(const Source& source, const NameTest& is_known) : source_(source), is_known_(is_known) {}

  std::vector<Mark> scan() {
    for (; at_ < source_.text.size(); start_ = at_) next();
    if (in_latex_) fail_at(source_, opened_at_, "this LaTeX is not closed");
    marks_.push_back({Token::Kind::end, "", at_});
    return std::move(marks_);
  }

 private:
  [[nodiscard]] std::string_view rest() const { return std::string_view(source_.text).substr(at_); }

  template <std::predicate<char> Belongs>
  std::string_view take_while(Belongs belongs) {
    const std::string_view all = rest();
    const auto size = static_cast<std::size_t>(std::ranges::find_if_not(all, belongs) - all.begin());
    at_ += size;
    return all.substr(0, size);
  }

  void add(std::string_view text) {
    if (text.empty()) return;
    const bool is_operator = text == "∑" || text == "\\nabla";
    Token::Kind kind =
        (is_name(text) && text != "_") || is_operator ? Token::Kind::name : Token::Kind::symbol;
    if (is_numeral(text.front()) && text != ".") kind = Token::Kind::number;
    if (text == "ln" && !is_known_(text)) text = "log";
    // A subscript that has lost its place, as in ‖v‖∞.
    if (text == "inf" && !marks_.empty() && marks_.back().text == "‖") add("_");
    if (text == "eps" && !is_known_(text) && is_known_("epsilon")) text = "epsilon";
    const Side side = std::exchange(side_, Side::either);
    if (side != Side::either && (text == "<" || text == ">")) text = text == "<" ? "⟨" : "⟩";
    marks_.push_back({kind, std::string(text), start_, in_latex_, side, std::exchange(size_, 0)});
  }

  void next() {
    const char c = rest().front();
    refuse_swallowed_escape();
    refuse_lost_exponent();
    if (c == '$') {
      take_while([](char other) { return other == '$'; });
      switch_notation();
    } else if (c == '\\') {
      command();
    } else if (is_figure(c) || (c == '.' && rest().size() > 1 && is_figure(rest()[1]))) {
      number();
    } else if (is_latin(c)) {
      in_latex_ ? letters(take_while(is_latin)) : word();
    } else if (const std::string letter = upright_letter(rest()); !letter.empty()) {
      at_ += 4;
      add(letter);
    } else if (!in_latex_ && (c == '{' || c == '}')) {
      brace(source_.text[at_++]);
    } else if (!(script(raised, "^") || script(lowered, "_") || spelled(greek) || spelled(signs) ||
                 several())) {
      ++at_;
      take_while([](char other) { return (static_cast<unsigned char>(other) & 0xC0U) == 0x80U; });
      const std::string_view typed = std::string_view(source_.text).substr(start_, at_ - start_);
      if (std::string_view("+-*/^_()[]{},;.<>|'&").find(c) == std::string_view::npos)
        fail_at(source_, start_, fmt::format("unexpected character '{}'", typed));
      add(typed);
    }
  }

  void refuse_swallowed_escape() const {
    constexpr std::array swallowed{"\theta", "\tau", "\times", "\tan", "\top",   "\text",   "\tfrac",
                                   "\tilde", "\nu",  "\norm",  "\rho", "\right", "\rangle", "\rVert"};
    const auto is_here = [this](const char* command) { return rest().starts_with(command); };
    if ((in_latex_ && std::ranges::any_of(swallowed, is_here)) || is_here("\f") || is_here("\b"))
      fail_at(source_, at_, "a backslash was read as an escape; in TOML, put LaTeX in single quotes");
  }

  /// Text from a PDF file has 10−3 and v−1 for powers. A difference there has blanks round its sign.
  void refuse_lost_exponent() const {
    constexpr std::string_view minus = "−";
    if (in_latex_ || marks_.empty() || !rest().starts_with(minus) || rest().size() == minus.size()) return;
    const std::string& base = marks_.back().text;
    const char digit = rest()[minus.size()];
    const bool is_vector =
        base.size() == 1 && std::string_view("vxysVXYS").find(base[0]) != std::string_view::npos;
    if (marks_.back().offset + base.size() == at_ && is_figure(digit) &&
        (base == "10" || (is_vector && source_.text.find(" − ") != std::string::npos)))
      fail_between(source_, at_, fmt::format("{}^(-{})", base, digit), fmt::format("{} - {}", base, digit));
  }

  /// Outside LaTeX braces show, unless they hold a script or a radicand.
  void brace(char c) {
    if (c == '{') {
      const std::string_view before = marks_.empty() ? std::string_view() : marks_.back().text;
      braces_show_.push_back(before != "^" && before != "_" && before != "√");
      return add(braces_show_.back() ? "❴" : "{");
    }
    add(!braces_show_.empty() && braces_show_.back() ? "❵" : "}");
    if (!braces_show_.empty()) braces_show_.pop_back();
  }

  /// One character for several marks.
  bool several() {
    constexpr std::string_view two_primes = "″";
    if (const Spelling* found = spelling_at(fractions, rest())) {
      at_ += found->typed.size();
      for (const std::string_view mark :
           {std::string_view("\\frac"), found->meant.substr(0, 1), found->meant.substr(1)})
        add(mark);
    } else if (rest().starts_with(two_primes)) {
      at_ += two_primes.size();
      for (const char* mark : {"'", "'"}) add(mark);
    }
    return at_ != start_;
  }

  /// Two pieces of LaTeX in a row stand apart, as if a wide space were between them.
  void switch_notation() {
    if (!in_latex_ && !marks_.empty() && marks_.back().in_latex) add("\\quad");
    in_latex_ = !in_latex_;
    opened_at_ = start_;
  }

  bool spelled(std::span<const Spelling> table) {
    const Spelling* found = spelling_at(table, rest());
    if (found == nullptr) return false;
    at_ += found->typed.size();
    add(found->meant);
    // As in μ0.
    if (!in_latex_ && table.data() == greek.data() && !rest().empty() && is_figure(rest().front()) &&
        is_known_(marks_.back().text + rest().front()))
      marks_.back().text += source_.text[at_++];
    return true;
  }

  bool script(std::span<const Spelling> table, std::string_view sign) {
    if (spelling_at(table, rest()) == nullptr) return false;
    add(sign);
    add("{");
    for (const Spelling* found = nullptr; (found = spelling_at(table, rest())) != nullptr;) {
      at_ += found->typed.size();
      if (is_figure(found->meant.front()) && marks_.back().kind == Token::Kind::number) {
        marks_.back().text += found->meant;
      } else {
        add(found->meant);
      }
    }
    add("}");
    return true;
  }

  void number() {
    std::string digits(take_while(is_numeral));
    // The full stop that ends a sentence.
    if (digits.ends_with('.')) {
      const std::size_t next = rest().find_first_not_of(" \t\r\n");
      if (next == std::string_view::npos || rest()[next] == '$' || rest()[next] == '\\') digits.pop_back();
    }
    if (rest().size() > 1 && (rest()[0] == 'e' || rest()[0] == 'E')) {
      const Spelling* sign = spelling_at(signs, rest().substr(1));
      const bool is_long_minus = sign != nullptr && sign->meant == "-";
      const std::size_t from =
          1 + (is_long_minus ? sign->typed.size() : rest()[1] == '-' || rest()[1] == '+');
      if (from < rest().size() && is_figure(rest()[from])) {
        std::string power(is_long_minus ? "-" : rest().substr(1, from - 1));
        at_ += from;
        power += take_while(is_figure);
        // Nobody writes 1e for e, but 2e−1 may well be a difference.
        if (in_latex_ || (is_long_minus && digits != "1"))
          fail_between(source_, start_, fmt::format("{}*10^({})", digits, power),
                       fmt::format("{}*e{}", digits, power));
        digits += 'e' + power;
      }
    }
    add(digits);
  }

  [[nodiscard]] bool is_label() const {
    const std::size_t back = !marks_.empty() && marks_.back().text == "{" ? 2 : 1;
    return marks_.size() >= back && marks_[marks_.size() - back].text == "_" && (back == 2 || !in_latex_);
  }

  [[nodiscard]] bool are_known_letters(std::string_view run, std::string_view others) const {
    return std::ranges::all_of(run, [&](char letter) {
      return others.find(letter) != std::string_view::npos || is_known_({&letter, 1});
    });
  }

  void add_each_letter(std::string_view run) {
    for (std::size_t i = 0; i < run.size(); ++i, ++start_) add(run.substr(i, 1));
  }

  /// Outside LaTeX a name is as long as in a plain formula, unless a subscript follows its underscore. One
  /// that is not known is a product if each of its letters is, and stands once.
  void word() {
    std::string_view name = take_while([](char c) { return is_latin(c) || c == '_' || is_figure(c); });
    if (const std::size_t bar = name.find('_'); bar != std::string_view::npos && !is_known_(name)) {
      name = name.substr(0, bar);
      at_ = start_ + bar;
    }
    if (is_known_(name) || is_label() || name == "and" || name == "pi" || name == "inf") return add(name);
    if (are_known_letters(name, "e") && std::set(name.begin(), name.end()).size() == name.size())
      return add_each_letter(name);
    add(name);
  }

  void letters(std::string_view run) {
    if (run.size() > 1 && !is_label() && is_known_(run) && are_known_letters(run, ""))
      fail_between(source_, start_, run, fmt::format("{}", fmt::join(run, "*")));
    if (is_label() || is_known_(run) || run == "and" || run == "ln") return add(run);
    add_each_letter(run);
  }

  void command() {
    ++at_;
    std::string_view name = take_while(is_latin);
    if (name.empty() && !rest().empty()) name = std::string_view(source_.text).substr(at_++, 1);
    if (in_latex_ ? name == ")" || name == "]" : name == "(" || name == "[") return switch_notation();
    if (!in_latex_) fail_at(source_, start_, "put LaTeX between dollar signs");
    if (name == "left" || name == "lvert" || name == "lVert") side_ = Side::opens;
    if (name == "right" || name == "rvert" || name == "rVert") side_ = Side::closes;
    if (name == "left" || name == "right" || sized(name) || skipped(name)) return;
    if (const Spelling* found = spelling_of(commands, name)) return add(found->meant);
    if (is_greek_letter(name) || name == "ln") return add(name);
    if (std::ranges::count(fonts, name) != 0) return in_font(name);
    if (const Spelling* accent = spelling_of(accents, name)) return accented(accent->meant);
    if (name.empty() || !is_latin(name.front()))
      fail_at(source_, start_, fmt::format("unknown command '\\{}'", name < "\x7F" ? name : ""));
    marks_.push_back({Token::Kind::name, fmt::format("\\{}", name), start_, true});
  }

  bool sized(std::string_view name) {
    const bool has_side = name.ends_with('l') || name.ends_with('r');
    const auto* const found = std::ranges::find(sizes, name.substr(0, name.size() - (has_side ? 1 : 0)));
    if (found == sizes.end()) return false;
    size_ = static_cast<int>(found - sizes.begin()) + 1;
    if (has_side) side_ = name.ends_with('l') ? Side::opens : Side::closes;
    return true;
  }

  /// What stands in the braces that follow, without blanks, if it has no braces of its own.
  [[nodiscard]] std::optional<std::string> argument() {
    take_while([](char c) { return c == ' '; });
    const std::size_t close = rest().find_first_of("{}", 1);
    if (!rest().starts_with('{') || close == std::string_view::npos || rest()[close] != '}') return {};
    std::string inside(rest().substr(1, close - 1));
    std::erase(inside, ' ');
    return inside;
  }

  void skip_argument() { at_ += rest().find('}') + 1; }

  /// Labels, and the environments that hold a display.
  bool skipped(std::string_view name) {
    const bool is_environment = name == "begin" || name == "end";
    if (!is_environment && name != "label" && name != "tag") return false;
    std::string inside = argument().value_or("");
    if (inside.empty()) fail_at(source_, at_, "expected a word in braces");
    std::erase(inside, '*');
    if (is_environment && std::ranges::count(environments, inside) == 0)
      fail_at(source_, start_, fmt::format("unknown environment '{:.40}'", inside));
    skip_argument();
    return true;
  }

  /// A word in another type is one name. Anything else is read as if the command were not there.
  void in_font(std::string_view font) {
    std::string inside = argument().value_or("");
    for (std::size_t at = 0; (at = inside.find("\\_", at)) != std::string::npos;) inside.erase(at, 1);
    const bool is_bold = font == "mathbf" || font == "boldsymbol" || font == "bm";
    if ((!is_name(inside) && inside != "and") || (is_bold && !is_known_(inside))) return;
    skip_argument();
    add(inside == "forall" || inside == "for" ? "for all" : inside);
  }

  void accented(std::string_view accent) {
    std::string letter = argument().value_or("");
    if (!letter.empty()) {
      skip_argument();
    } else if (!rest().empty()) {
      letter = source_.text[at_++];
      if (letter == "\\") letter += take_while(is_latin);
    }
    const bool is_command = letter.starts_with('\\');
    letter = spelled_out(letter.substr(is_command ? 1 : 0));
    if (const Spelling* found = is_command ? spelling_of(commands, letter) : nullptr) letter = found->meant;
    if (!is_greek_letter(letter) && (letter.size() != 1 || !is_latin(letter.front())))
      fail_at(source_, start_, "an accent needs one letter");
    add(fmt::format("{}_{}", letter, accent));
  }

  const Source& source_;
  const NameTest& is_known_;
  std::vector<Mark> marks_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  bool in_latex_ = false;
  std::size_t opened_at_ = 0;
  /// For each brace that is open outside LaTeX.
  std::vector<bool> braces_show_;
  /// What the commands before the next mark said of it.
  Side side_ = Side::either;
  int size_ = 0;
};

}  // namespace

std::vector<Mark> marks_of(const Source& source, const NameTest& is_known) {
  return Scanner(source, is_known).scan();
}

}  // namespace journal

std::string spelled_out(std::string_view name) {
  std::string text;
  while (!name.empty()) {
    const journal::Spelling* letter = journal::spelling_at(journal::greek, name);
    if (letter == nullptr) {
      letter = journal::spelling_at(journal::lowered, name);
      if (letter != nullptr && !text.empty() && !journal::is_numeral(text.back())) text += '_';
    }
    text += letter != nullptr ? letter->meant : name.substr(0, 1);
    name.remove_prefix(letter != nullptr ? letter->typed.size() : 1);
  }
  return text;
}

bool is_greek_letter(std::string_view name) {
  return std::ranges::count(journal::greek, name, &journal::Spelling::meant) != 0;
}

void fail_between(const Source& source, std::size_t offset, std::string_view first, std::string_view second) {
  fail_at(source, offset,
          fmt::format("this has two readings, '{}' and '{}'; write the one that you mean", first, second));
}

}  // namespace hlcp::detail
