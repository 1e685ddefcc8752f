#include "core/expr/pasted.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/expr/pasted_marks.hpp"
#include "core/expr/pasted_names.hpp"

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
  bool is_multiple_of_e = false;

  [[nodiscard]] std::string as(Binding least) const { return binding < least ? "(" + text + ")" : text; }
};

using Binding = Phrase::Binding;

Phrase product_of(const std::string& text, bool has_e) { return {text, Binding::product, text, has_e}; }

Phrase call_of(std::string_view function, const Phrase& argument) {
  return {fmt::format("{}({})", function, argument.bare)};
}

Phrase raised_to(const Phrase& base, const Phrase& exponent) {
  return {base.as(Binding::atom) + '^' + exponent.as(Binding::atom), Binding::power};
}

/// Stands for an e that may be Euler's number or the vector of ones.
constexpr char open_e = '@';

std::string with_e(std::string text, std::string_view meaning) {
  for (std::size_t at = 0; (at = text.find(open_e, at)) != std::string::npos;) text.replace(at, 1, meaning);
  return text;
}

class Transcriber : PastedNames {
 public:
  Transcriber(const Source& source, const Names& names)
      : PastedNames(names),
        source_(source),
        is_provisional_(names.is_provisional),
        marks_(marks_of(source, [this](std::string_view name) { return is_known(name); })),
        has_vectors_(std::ranges::any_of(
            marks_, [this](const Mark& mark) { return is_value(mark.text) && is_vector(mark.text); })) {}

  std::string whole() {
    std::string text;
    do {
      std::vector<Phrase> chain{sum()};
      std::vector<std::string> signs{text.empty() ? "" : " and "};
      while (peek().text == "==" || peek().text.starts_with('<') || peek().text.starts_with('>')) {
        signs.push_back(' ' + marks_[next_++].text + ' ');
        chain.push_back(sum());
      }
      settle_ones(chain);
      for (std::size_t i = 0; i < chain.size(); ++i) text += signs[i] + chain[i].text;
    } while (accept("and"));
    accept(",");
    if (peek().kind != Token::Kind::end) fail_expecting("an operator or the end");
    if (has_vectors_ && text.find(open_e) != std::string::npos)
      fail_between(source_, 0, with_e(text, "exp(1)"), with_e(text, "1"));
    return with_e(text, "exp(1)");
  }

 private:
  /// A multiple of e that is added to a vector, or compared with one, is one of the vector of ones.
  void settle_ones(std::vector<Phrase>& terms) const {
    const auto is_whole_vector = [this](const Phrase& term) { return is_vector(with_e(term.text, "1")); };
    if (is_provisional_ || std::ranges::none_of(terms, &Phrase::is_multiple_of_e) ||
        std::ranges::none_of(terms, is_whole_vector))
      return;
    for (Phrase& term : terms) {
      if (term.is_multiple_of_e && std::ranges::count(term.text, open_e) == 1 && !is_whole_vector(term))
        term = {with_e(term.text, "1"), term.binding};
    }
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
    const std::string factor = nested(&Transcriber::power).text;
    const std::string alone =
        head.ends_with('/') || head.ends_with('^') ? inner.text : "(" + inner.bare + ")";
    fail_between(source_, offset, fmt::format("{}({}*{})", head, inner.as(Binding::product), factor),
                 fmt::format("({}{})*{}", head, alone, factor));
  }

  Phrase sum() {
    std::vector<Phrase> terms{product()};
    std::string signs = " ";
    while (peek().text == "+" || peek().text == "-") {
      signs += marks_[next_++].text;
      terms.push_back(product());
    }
    if (terms.size() == 1) return terms.front();
    settle_ones(terms);
    std::string text = terms.front().text;
    for (std::size_t i = 1; i < terms.size(); ++i)
      text += fmt::format(" {} {}", signs[i], terms[i].as(Binding::product));
    return {text, Binding::sum};
  }

  Phrase product() {
    Phrase result = signed_power();
    Phrase last = result;
    while (peek().text == "*" || peek().text == "/" || at_factor()) {
      const std::string left = result.as(Binding::product);
      const bool divides = accept("/");
      last = divides || accept("*") ? signed_power() : factor_after(last);
      if (divides) refuse_factor(left + '/', last);
      result = product_of(left + (divides ? '/' : '*') + last.as(Binding::power),
                          result.is_multiple_of_e || (last.is_multiple_of_e && !divides));
    }
    return result;
  }

  /// A factor that follows another without a sign.
  Phrase factor_after(const Phrase& last) {
    const Mark mark = peek();
    if (mark.kind == Token::Kind::number) fail_expecting("a sign such as * before a number");
    const bool follows_number = marks_[next_ - 1].kind == Token::Kind::number;
    const std::string name = last.text.substr(last.text.starts_with('-') ? 1 : 0);
    Phrase factor = power();
    if (follows_number && mark.text == "\\frac" && is_number(factor))
      fail_between(source_, mark.offset, name + " + " + factor.text, name + '*' + factor.text);
    // Nobody puts a factor of one letter in brackets, and papers write delta(v).
    if (mark.text == "(" && is_value(name)) {
      const std::string inside = factor.text.substr(1, factor.text.find(')') - 1);
      if (is_name(inside) || (name.starts_with("delta") && is_vector(with_e(factor.text, "1"))))
        fail_between(source_, mark.offset, name + '*' + factor.text,
                     fmt::format("the value of {} at {}", name, is_name(inside) ? inside : factor.bare));
    }
    return factor;
  }

  static bool is_number(const Phrase& phrase) {
    return phrase.text.find_first_not_of("0123456789/") == std::string::npos;
  }

  Phrase signed_power() {
    if (peek().text != "-" && peek().text != "+") return power();
    const std::string& sign = marks_[next_++].text;
    const Phrase inner = nested(&Transcriber::signed_power);
    return product_of(sign + inner.as(Binding::power), inner.is_multiple_of_e);
  }

  Phrase nested(Phrase (Transcriber::*part)()) {
    if (++depth_ > max_pasted_nesting)
      fail_at(source_, peek().offset, fmt::format("nested past the limit of {} levels", max_pasted_nesting));
    Phrase result = (this->*part)();
    --depth_;
    return result;
  }

  Phrase power() {
    const bool is_e = peek().text == "e" && !is_known("e");
    const std::size_t offset = peek().offset;
    Phrase base = nested(&Transcriber::atom);
    if (!is_value("T") && accept_script("^", "T")) return inner_product(is_e ? Phrase{"1"} : base);
    if (peek().text == "'" && has_vectors_ && accept("'")) return inner_product(base);
    if (!accept("^")) return is_e ? Phrase{{open_e}, Binding::atom, {open_e}, true} : base;
    const Phrase exponent = this->exponent(base);
    if (is_e && has_vectors_ && is_number(exponent))
      fail_between(source_, offset, call_of("exp", exponent).text, "1");
    if (is_e) return call_of("exp", exponent);
    if (exponent.bare == "0" || (exponent.bare == "k" && is_name(base.text) && is_vector(base.text)))
      fail_between(source_, offset, raised_to(base, exponent).text,
                   fmt::format("{} at step {}", base.text, exponent.bare));
    return raised_to(base, exponent);
  }

  /// Throws at a superscript such as (2) or (k), which counts derivatives or steps.
  void refuse_label(const std::string& base) const {
    if (peek().text == "{" && peek(1).text == "(" && peek(3).text == ")" && peek(4).text == "}")
      fail_between(source_, peek().offset, base + '^' + peek(2).text,
                   fmt::format("{} with the label ({})", base, peek(2).text));
  }

  Phrase exponent(const Phrase& base) {
    const Mark mark = peek();
    refuse_label(base.text);
    if (mark.in_latex && mark.kind == Token::Kind::number && mark.text.size() > 1) {
      fail_between(source_, mark.offset, base.text + '^' + mark.text,
                   fmt::format("{}^{}*{}", base.text, mark.text.front(), mark.text.substr(1)));
    }
    if (mark.text == "{" || (mark.in_latex && mark.text != "-")) return one_mark();
    Phrase result = nested(&Transcriber::signed_power);
    if (mark.text != "(") refuse_factor(base.text + '^', result);
    return result;
  }

  Phrase group() {
    expect("{");
    return enclosed("}");
  }

  /// Braces that are no argument do not show in print.
  Phrase bare_group() {
    const std::size_t offset = peek().offset;
    Phrase inner = group();
    if (inner.binding == Binding::sum || inner.text.starts_with('-') ||
        (inner.binding < Binding::atom && peek().text == "^"))
      fail_between(source_, offset, "(" + inner.text + ")", inner.text + " without brackets");
    return inner;
  }

  /// What LaTeX takes as an argument: a group, or else one letter or digit.
  Phrase one_mark() {
    Mark& mark = marks_[next_];
    if (mark.kind == Token::Kind::number && mark.text.size() > 1) {
      Phrase digit{mark.text.substr(0, 1)};
      mark.text.erase(0, 1);
      return digit;
    }
    if (mark.text == "{") return nested(&Transcriber::group);
    if (mark.kind != Token::Kind::name || is_function(mark.text)) return nested(&Transcriber::atom);
    ++next_;
    return mark.text == "e" && !is_known("e") ? Phrase{{open_e}, Binding::atom, {open_e}, true}
                                              : Phrase{mark.text};
  }

  Phrase inner_product(const Phrase& left) {
    const Phrase right = nested(&Transcriber::power);
    refuse_factor(left.text + "^T*", right);
    if (left.bare == "1" || right.text == std::string{open_e})
      return call_of("sum", left.bare == "1" ? right : left);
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
    const Phrase radicand = nested(peek().text == "{" ? &Transcriber::group : &Transcriber::atom);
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
    if (peek().text == "{") return bare_group();
    if (accept("|")) return call_of("abs", enclosed("|"));
    if (accept("⌈")) return call_of("ceil", enclosed("⌉"));
    if (accept("‖")) return norm();
    if (accept("√")) return root();
    if (accept("\\frac")) {
      const Phrase top = one_mark();
      return product_of(top.as(Binding::product) + '/' + one_mark().as(Binding::power), top.is_multiple_of_e);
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

  std::string with_label(const std::string& name, const std::string& label) {
    if (label == "+") return name + "_plus";
    std::string joined = name + '_' + label;
    if (is_known(joined) && is_known(name + label))
      fail_between(source_, peek().offset, joined, name + label);
    if (is_known(joined) || is_known(name + label)) return is_known(joined) ? joined : name + label;
    if (is_vector(name) && (label == "min" || label == "max")) return fmt::format("{}({})", label, name);
    if (!is_vector(name) || (label != "i" && label != "j")) return joined;
    use_index(label);
    return name;
  }

  Phrase named() {
    const Mark mark = marks_[next_++];
    std::string name = mark.text;
    if (name == "sum" || name == "min" || name == "max") return reduction(mark);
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
    return {name};
  }

  /// Takes a prime into the name, if that gives a known one.
  bool primed(std::string& name) {
    for (const char* ending : {"_next", "_prime"}) {
      const std::string longer = name + ending;
      if (!is_known(longer) || !(accept("'") || accept_script("^", "'"))) continue;
      if (is_vector(name) && is_vector(peek().text))
        fail_between(source_, peek().offset, longer + '*' + peek().text,
                     fmt::format("dot({}, {})", name, peek().text));
      name = longer;
      return true;
    }
    return false;
  }

  /// Formulas about vectors hold coordinate by coordinate, so one index is all that they can have.
  void use_index(const std::string& index) {
    if (!index_.empty() && index_ != index)
      fail_at(source_, marks_[next_ - 1].offset,
              fmt::format("the indices {} and {} cannot be told apart; use min and max", index_, index));
    index_ = index;
  }

  /// The index and the limits of a sum or a minimum can only be those of all coordinates.
  Phrase reduction(const Mark& mark) {
    const std::string& name = mark.text;
    const bool is_sign = name == "sum" && source_.text[mark.offset] != 's';
    std::string index;
    if (accept("_")) {
      const std::size_t offset = peek().offset;
      const std::string limits = label();
      for (const std::string letter : {"i", "j"}) {
        if (limits == letter || limits == letter + "==1" || limits == "1<=" + letter + "<=n") index = letter;
      }
      if (index.empty()) fail_at(source_, offset, "it can only run over all coordinates, as i = 1 to n does");
      accept_script("^", "n");
    } else if (peek().text == "(" && !is_sign) {
      return call_of(name, bracketed());
    }
    const std::size_t offset = peek().offset;
    std::string outer = std::exchange(index_, index);
    const Phrase term = nested(&Transcriber::product);
    index_ = std::move(outer);
    if ((peek().text == "+" || peek().text == "-") && !term.text.starts_with('(')) {
      const std::string& sign = marks_[next_++].text;
      const std::string more = nested(&Transcriber::product).text;
      fail_between(source_, offset, fmt::format("{}({} {} {})", name, term.text, sign, more),
                   fmt::format("{}({}) {} {}", name, term.bare, sign, more));
    }
    return call_of(name, term);
  }

  /// A function, perhaps with a power or a prime, and its argument.
  Phrase applied(const std::string& function) {
    const std::size_t offset = peek().offset;
    if (accept("'") || accept_script("^", "'")) {
      const Phrase argument = argument_of(function);
      if (!is_name(argument.bare) || !is_free_of(function, argument.bare))
        fail_at(source_, offset,
                "a prime needs a variable as the argument, and one that the function has not otherwise; use "
                "diff");
      return {fmt::format("diff({}, {})", call_of(function, argument).text, argument.bare)};
    }
    if (!accept("^")) return call_of(function, argument_of(function));
    refuse_label(function);
    const Phrase degree = one_mark();
    if (degree.text.starts_with('-'))
      fail_between(source_, offset, "1/" + function + "(...)", "the inverse of " + function);
    return raised_to(call_of(function, argument_of(function)), degree);
  }

  Phrase argument_of(const std::string& function) {
    const std::size_t offset = peek().offset;
    if (peek().text == "(" || peek().text == "[") return nested(&Transcriber::bracketed);
    Phrase argument = nested(peek().text == "{" ? &Transcriber::group : &Transcriber::power);
    if (!is_function(peek().text)) refuse_factor(function, argument);
    if (accept("/") || accept("^")) {
      const std::string& sign = marks_[next_ - 1].text;
      const std::string more = signed_power().text;
      fail_between(source_, offset,
                   fmt::format("{}({}{}{})", function, argument.as(Binding::power), sign, more),
                   fmt::format("{}({}){}{}", function, argument.bare, sign, more));
    }
    return argument;
  }

  const Source& source_;
  bool is_provisional_;
  std::vector<Mark> marks_;
  bool has_vectors_;
  std::size_t next_ = 0;
  int depth_ = 0;
  std::string open_bar_;
  /// The index of coordinates that is in use, or empty.
  std::string index_;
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
