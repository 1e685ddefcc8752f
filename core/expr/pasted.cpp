#include "core/expr/pasted.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>
#include <span>

#include "core/expr/pasted_marks.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_pasted_nesting = 100;

/// Plain text, and how tightly it holds together.
struct Phrase {
  enum class Binding { sum, product, power, atom };

  std::string text;
  Binding binding = Binding::atom;
  /// Without the brackets that it was typed in.
  std::string bare = text;

  [[nodiscard]] std::string as(Binding least) const { return binding < least ? "(" + text + ")" : text; }
};

using Binding = Phrase::Binding;

Phrase call_of(std::string_view function, const Phrase& argument) {
  return {fmt::format("{}({})", function, argument.bare)};
}

Phrase raised_to(const Phrase& base, const Phrase& exponent) {
  return {base.as(Binding::atom) + '^' + exponent.as(Binding::atom), Binding::power};
}

class Transcriber {
 public:
  Transcriber(const Source& source, const Names& names)
      : source_(source),
        names_(names),
        marks_(
            marks_of(source, [this](std::string_view name) { return is_value(name) || is_function(name); })),
        has_vectors_(std::ranges::any_of(marks_, [this](const Mark& mark) { return is_vector(mark.text); })) {
  }

  std::string whole() {
    std::string text = sum().text;
    while (peek().kind != Token::Kind::end) {
      const std::string& sign = peek().text;
      if (sign != "and" && sign != "==" && !sign.starts_with('<') && !sign.starts_with('>'))
        fail_expecting("an operator or the end");
      ++next_;
      text += fmt::format(" {} {}", sign, sum().text);
    }
    return text;
  }

 private:
  [[nodiscard]] const Definition* definition(std::string_view name) const {
    const Definitions* all = names_.definitions;
    return all != nullptr && all->contains(name) ? &all->find(name)->second : nullptr;
  }

  [[nodiscard]] bool is_value(std::string_view name) const {
    return names_.variables.contains(name) ||
           (definition(name) != nullptr && definition(name)->parameters.empty());
  }

  [[nodiscard]] bool is_function(std::string_view name) const {
    if (definition(name) != nullptr) return !definition(name)->parameters.empty();
    return is_builtin_function(name) || (is_trigonometric(name) && !is_value(name));
  }

  [[nodiscard]] bool is_vector(std::string_view name) const {
    const auto found = names_.variables.find(name);
    return found != names_.variables.end() && found->second.is_vector();
  }

  [[nodiscard]] const Mark& peek(std::size_t ahead = 0) const {
    return marks_[std::min(next_ + ahead, marks_.size() - 1)];
  }

  [[noreturn]] void fail_expecting(std::string_view wanted) const {
    const std::string found =
        peek().kind == Token::Kind::end ? "the formula ends" : "found '" + peek().text + "'";
    fail_at(source_, peek().offset, fmt::format("expected {}, but {}", wanted, found));
  }

  bool accept(std::string_view text) {
    if (peek().text != text) return false;
    ++next_;
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) fail_expecting(fmt::format("'{}'", text));
  }

  /// Takes a subscript or a superscript if it is just that one mark.
  bool accept_script(std::string_view sign, std::string_view text) {
    const bool braced = peek(1).text == "{" && peek(2).text == text && peek(3).text == "}";
    if (peek().text != sign || !(braced || peek(1).text == text)) return false;
    next_ += braced ? 4 : 2;
    return true;
  }

  /// Whether a further factor follows without a sign.
  [[nodiscard]] bool at_factor() const {
    const Mark& mark = peek();
    if (mark.kind == Token::Kind::number || mark.kind == Token::Kind::name) return true;
    if (mark.text == "|" || mark.text == "‖") return mark.text != open_bar_;
    return mark.text == "(" || mark.text == "[" || mark.text == "{" || mark.text == "⌈" || mark.text == "√" ||
           mark.text.starts_with('\\');
  }

  /// Throws if a factor follows, which could be inside `head(inner)` or outside.
  void refuse_factor(std::string_view head, const Phrase& inner) {
    if (!at_factor()) return;
    const std::size_t offset = peek().offset;
    const std::string factor = power().text;
    const std::string alone =
        head.ends_with('/') || head.ends_with('^') ? inner.text : "(" + inner.bare + ")";
    fail_between(source_, offset, fmt::format("{}({}*{})", head, inner.as(Binding::product), factor),
                 fmt::format("({}{})*{}", head, alone, factor));
  }

  Phrase sum() {
    Phrase result = product();
    while (peek().text == "+" || peek().text == "-") {
      const std::string& sign = marks_[next_++].text;
      result = {fmt::format("{} {} {}", result.text, sign, product().as(Binding::product)), Binding::sum};
    }
    return result;
  }

  Phrase product() {
    Phrase result = signed_power();
    while (peek().text == "*" || peek().text == "/" || at_factor()) {
      const std::string left = result.as(Binding::product);
      if (accept("/")) {
        const Phrase divisor = signed_power();
        refuse_factor(left + '/', divisor);
        result = {left + '/' + divisor.as(Binding::power), Binding::product};
        continue;
      }
      const std::size_t offset = peek().offset;
      const bool follows_number = marks_[next_ - 1].kind == Token::Kind::number && is_number(result);
      const bool is_fraction = peek().text == "\\frac";
      if (follows_number && peek().kind == Token::Kind::number) fail_expecting("an operator");
      const Phrase factor = accept("*") ? signed_power() : power();
      if (follows_number && is_fraction && is_number(factor))
        fail_between(source_, offset, left + " + " + factor.text, left + '*' + factor.text);
      result = {left + '*' + factor.as(Binding::power), Binding::product};
    }
    return result;
  }

  static bool is_number(const Phrase& phrase) {
    return phrase.text.find_first_not_of("0123456789/") == std::string::npos;
  }

  Phrase signed_power() {
    if (peek().text != "-" && peek().text != "+") return power();
    const std::string& sign = marks_[next_++].text;
    return {sign + nested(&Transcriber::signed_power).as(Binding::power), Binding::product};
  }

  Phrase nested(Phrase (Transcriber::*part)()) {
    if (++depth_ > max_pasted_nesting)
      fail_at(source_, peek().offset, fmt::format("nested past the limit of {} levels", max_pasted_nesting));
    Phrase result = (this->*part)();
    --depth_;
    return result;
  }

  Phrase power() {
    const bool is_e = peek().text == "e" && !is_value("e") && !is_function("e");
    const std::size_t offset = peek().offset;
    Phrase base = nested(&Transcriber::atom);
    if (!is_value("T") && accept_script("^", "T")) return inner_product(is_e ? Phrase{"1"} : base);
    if (peek().text == "'" && has_vectors_ && accept("'")) return inner_product(base);
    if (!accept("^")) return is_e ? Phrase{has_vectors_ ? "1" : "exp(1)"} : base;
    const Phrase exponent = this->exponent(base);
    if (is_e && has_vectors_ && is_number(exponent))
      fail_between(source_, offset, call_of("exp", exponent).text, "1");
    return is_e ? call_of("exp", exponent) : raised_to(base, exponent);
  }

  Phrase exponent(const Phrase& base) {
    const Mark mark = peek();
    if (mark.text == "{") return nested(&Transcriber::atom);
    if (mark.in_latex && mark.kind == Token::Kind::number && mark.text.size() > 1) {
      fail_between(source_, mark.offset, base.text + '^' + mark.text,
                   fmt::format("{}^{}*{}", base.text, mark.text.front(), mark.text.substr(1)));
    }
    if (mark.in_latex && mark.text != "-") return one_mark();
    Phrase result = nested(&Transcriber::signed_power);
    if (mark.text != "(") refuse_factor(base.text + '^', result);
    return result;
  }

  /// What LaTeX takes as an argument: a group, or else one letter or digit.
  Phrase one_mark() {
    Mark& mark = marks_[next_];
    if (mark.kind == Token::Kind::number && mark.text.size() > 1) {
      Phrase digit{mark.text.substr(0, 1)};
      mark.text.erase(0, 1);
      return digit;
    }
    if (mark.kind != Token::Kind::name || is_function(mark.text)) return nested(&Transcriber::atom);
    ++next_;
    return {mark.text};
  }

  Phrase inner_product(const Phrase& left) {
    const Phrase right = nested(&Transcriber::power);
    if (left.bare == "1" || right.bare == "1") return call_of("sum", left.bare == "1" ? right : left);
    const std::set<std::string> pair{left.bare, right.bare};
    if (pair == std::set<std::string>{"dx", "dy"} && is_value("dxdy")) return {"dxdy"};
    if (pair == std::set<std::string>{"x_plus", "y_plus"} && is_value("gap_plus")) return {"gap_plus"};
    return {fmt::format("dot({}, {})", left.bare, right.bare)};
  }

  /// What stands between two marks, of which the first is taken.
  Phrase enclosed(std::string_view close) {
    const std::string outer = std::exchange(open_bar_, close);
    Phrase inner = sum();
    open_bar_ = outer;
    expect(close);
    return inner;
  }

  /// Brackets around a formula, the arguments of a function, or a range.
  Phrase bracketed() {
    const std::string open = marks_[next_++].text;
    const std::string outer = std::exchange(open_bar_, "");
    std::vector<std::string> members;
    do {
      members.push_back(sum().bare);
    } while (accept(","));
    open_bar_ = outer;
    const std::string inside = fmt::format("{}", fmt::join(members, ", "));
    if (members.size() == 2 && (peek().text == ")" || peek().text == "]"))
      return {open + inside + marks_[next_++].text, Binding::atom, inside};
    expect(open == "(" ? ")" : "]");
    return {"(" + inside + ")", Binding::atom, inside};
  }

  Phrase norm() {
    const Phrase inner = enclosed("‖");
    if (accept_script("_", "inf")) return call_of("max", call_of("abs", inner));
    if (accept_script("_", "1")) return call_of("sum", call_of("abs", inner));
    accept_script("_", "2");
    return call_of("norm", inner);
  }

  Phrase root() {
    const bool is_bracketed = peek().text == "(" || peek().text == "{";
    const Phrase radicand = nested(&Transcriber::atom);
    if (!is_bracketed) {
      if (const std::size_t offset = peek().offset; accept("^")) {
        const Phrase degree = exponent(radicand);
        fail_between(source_, offset, call_of("sqrt", raised_to(radicand, degree)).text,
                     raised_to(call_of("sqrt", radicand), degree).text);
      }
      if (peek().text != "√" && !is_function(peek().text)) refuse_factor("sqrt", radicand);
    }
    return call_of("sqrt", radicand);
  }

  Phrase atom() {
    if (peek().text == "(" || peek().text == "[") return bracketed();
    if (accept("{")) return enclosed("}");
    if (accept("|")) return call_of("abs", enclosed("|"));
    if (accept("⌈")) return call_of("ceil", enclosed("⌉"));
    if (accept("‖")) return norm();
    if (accept("√")) return root();
    if (accept("\\frac")) {
      const Phrase top = one_mark();
      return {top.as(Binding::product) + '/' + one_mark().as(Binding::power), Binding::product};
    }
    if (accept("\\sqrt")) {
      if (!accept("[")) return call_of("sqrt", one_mark());
      const Phrase degree = enclosed("]");
      return raised_to(one_mark(), {"1/" + degree.as(Binding::atom), Binding::product});
    }
    if (peek().kind == Token::Kind::number) return {marks_[next_++].text};
    if (peek().kind != Token::Kind::name) fail_expecting("a number, a name or '('");
    return named();
  }

  /// The marks of a subscript, joined.
  std::string label() {
    if (!accept("{")) {
      if (peek().kind == Token::Kind::end) fail_expecting("a subscript");
      return peek().kind == Token::Kind::number && peek().in_latex ? one_mark().text : marks_[next_++].text;
    }
    std::string text;
    while (peek().kind != Token::Kind::end && peek().text != "}") text += marks_[next_++].text;
    expect("}");
    return text;
  }

  [[nodiscard]] std::string with_label(const std::string& name, const std::string& label) const {
    const auto is_known = [&](const std::string& whole) { return is_value(whole) || is_function(whole); };
    if (label == "+") return name + "_plus";
    const std::string joined = name + '_' + label;
    if (is_known(joined) && is_known(name + label))
      fail_between(source_, peek().offset, joined, name + label);
    if (is_known(joined) || is_known(name + label)) return is_known(joined) ? joined : name + label;
    if (is_vector(name) && (label == "min" || label == "max")) return fmt::format("{}({})", label, name);
    return is_vector(name) && (label == "i" || label == "j") ? name : joined;
  }

  Phrase named() {
    const Mark mark = marks_[next_++];
    std::string name = mark.text;
    if (name == "sum" || name == "min" || name == "max") return reduction(name);
    if (name == "log" && accept("_")) {
      const Phrase base = one_mark();
      return {applied(name).text + '/' + call_of("log", base).text, Binding::product};
    }
    for (bool more = true; more;) {
      if (accept("_")) {
        name = with_label(name, label());
      } else if (accept_script("^", "+")) {
        name += "_plus";
      } else if (is_value(name + '0') && accept_script("^", "0")) {
        name += '0';
      } else {
        more = primed(name);
      }
    }
    if (is_function(name)) {
      if (is_value(name)) fail_between(source_, mark.offset, name + "(...)", name + "*(...)");
      return applied(name);
    }
    // Nobody puts a factor of one letter in brackets.
    if (peek().text == "(" && peek(1).kind == Token::Kind::name && peek(2).text != "+" &&
        peek(2).text != "-") {
      const auto inside = std::span(marks_).subspan(next_ + 2);
      const auto end = std::ranges::find_if(inside, [](const Mark& other) {
        return std::string_view("_^{}+'").find(other.text) == std::string_view::npos;
      });
      if (end != inside.end() && (end->text == ")" || end->text == ",") && is_value(name)) {
        const std::string argument = bracketed().bare;
        fail_between(source_, mark.offset, fmt::format("{}*({})", name, argument),
                     fmt::format("the value of {} at {}", name, argument));
      }
    }
    return {name};
  }

  /// Takes a prime into the name, if that gives a known one.
  bool primed(std::string& name) {
    for (const char* ending : {"_next", "_prime"}) {
      const std::string longer = name + ending;
      if (!(is_value(longer) || is_function(longer)) || !(accept("'") || accept_script("^", "'"))) continue;
      if (is_vector(name) && is_vector(peek().text))
        fail_between(source_, peek().offset, longer + '*' + peek().text,
                     fmt::format("dot({}, {})", name, peek().text));
      name = longer;
      return true;
    }
    return false;
  }

  /// The index and the limits of a sum or a minimum can only be those of all coordinates.
  Phrase reduction(const std::string& name) {
    if (accept("_")) {
      const std::size_t offset = peek().offset;
      static const std::regex all_coordinates("[ij](==1)?|1<=[ij]<=n");
      if (!std::regex_match(label().substr(0, 20), all_coordinates))
        fail_at(source_, offset, "it can only run over all coordinates, as i = 1 to n does");
      accept_script("^", "n");
    } else if (peek().text == "(") {
      return call_of(name, bracketed());
    }
    const std::size_t offset = peek().offset;
    const Phrase term = nested(&Transcriber::product);
    if (peek().text == "+" || peek().text == "-") {
      const std::string& sign = marks_[next_++].text;
      const std::string more = product().text;
      fail_between(source_, offset, fmt::format("{}({} {} {})", name, term.text, sign, more),
                   fmt::format("{}({}) {} {}", name, term.bare, sign, more));
    }
    return call_of(name, term);
  }

  Phrase applied(const std::string& function) {
    const std::size_t offset = peek().offset;
    if (accept("^")) {
      const Phrase degree = one_mark();
      if (degree.text.starts_with('-'))
        fail_between(source_, offset, "1/" + function + "(...)", "the inverse of " + function);
      return raised_to(applied(function), degree);
    }
    if (accept("'")) {
      const Phrase argument = applied(function);
      const std::string variable =
          argument.text.substr(function.size() + 1, argument.text.size() - function.size() - 2);
      if (!is_name(variable)) fail_at(source_, offset, "a prime needs a variable as the argument; use diff");
      return {fmt::format("diff({}, {})", argument.text, variable)};
    }
    if (peek().text == "(" || peek().text == "[") return call_of(function, nested(&Transcriber::bracketed));
    const Phrase argument = nested(&Transcriber::power);
    if (!is_function(peek().text)) refuse_factor(function, argument);
    if (accept("/")) {
      const std::string divisor = signed_power().text;
      fail_between(source_, offset, fmt::format("{}({}/{})", function, argument.text, divisor),
                   fmt::format("{}({})/{}", function, argument.bare, divisor));
    }
    return call_of(function, argument);
  }

  const Source& source_;
  const Names& names_;
  std::vector<Mark> marks_;
  /// Then e is the vector of ones.
  bool has_vectors_;
  std::size_t next_ = 0;
  int depth_ = 0;
  std::string open_bar_;
};

bool is_plain(const Source& source, const Names& names) {
  const std::string& text = source.text;
  const auto is_foreign = [](char c) {
    return static_cast<unsigned char>(c) > 127 || c == '$' || c == '|' || c == '\\';
  };
  if (std::ranges::any_of(text, is_foreign) || text.find("**") != std::string::npos) return false;
  if (text.find("ln") == std::string::npos || names.variables.contains("ln") ||
      (names.definitions != nullptr && names.definitions->contains("ln")))
    return true;
  return std::ranges::count(tokenize(source), "ln", &Token::text) == 0;
}

}  // namespace

Source as_plain(const Source& source, const Names& names) {
  if (is_plain(source, names)) return source;
  Source plain = source;
  plain.text = Transcriber(source, names).whole();
  plain.was_pasted = true;
  if (names.pasted != nullptr && std::ranges::count(*names.pasted, source.text, &Pasted::typed) == 0)
    names.pasted->push_back({source.text, plain.text});
  return plain;
}

}  // namespace hlcp::detail
