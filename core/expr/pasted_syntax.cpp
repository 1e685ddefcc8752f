#include "core/expr/pasted_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/expr/pasted_layout.hpp"

namespace hlcp::detail::journal {
namespace {

constexpr int max_syntax_depth = 100;

class SyntaxParser {
  using Kind = Syntax::Kind;

 public:
  SyntaxParser(const Source& source, std::vector<Mark> marks) : source_(source), marks_(std::move(marks)) {}

  Syntax whole() {
    Syntax list = series(Kind::list, &SyntaxParser::chain, [](const Mark& mark) {
      return mark.text == "and" || mark.text == "," || mark.text == "⇒";
    });
    if (peek().kind != Token::Kind::end) fail_expecting("an operator or the end");
    return list;
  }

 private:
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

  Syntax leaf(Kind kind) {
    const Mark& mark = marks_[next_++];
    return {kind, mark.text, {}, mark.offset};
  }

  static Syntax collapsed(Syntax node) {
    return node.parts.size() == 1 ? std::move(node.parts.front()) : std::move(node);
  }

  Syntax nested(Syntax (SyntaxParser::*part)()) {
    if (++depth_ > max_syntax_depth)
      fail_at(source_, peek().offset, fmt::format("nested past the limit of {} levels", max_syntax_depth));
    Syntax result = (this->*part)();
    --depth_;
    return result;
  }

  /// Parts that are joined by signs. One alone stands for itself.
  Syntax series(Kind kind, Syntax (SyntaxParser::*part)(), bool (*joins)(const Mark&)) {
    Syntax all{kind, "", {}, peek().offset};
    all.parts.push_back((this->*part)());
    while (joins(peek())) {
      refuse_decimal_comma(kind);
      std::string sign = marks_[next_++].text;
      if (sign == "," && (peek().text == "and" || peek().text == "⇒")) sign = marks_[next_++].text;
      all.parts.push_back((this->*part)());
      all.parts.back().join = std::move(sign);
    }
    return collapsed(std::move(all));
  }

  void refuse_decimal_comma(Kind kind) const {
    const Mark& before = marks_[next_ - 1];
    if (kind == Kind::list && peek().text == "," && before.kind == Token::Kind::number &&
        peek(1).kind == Token::Kind::number && peek(1).offset == before.offset + before.text.size() + 1)
      fail_between(source_, peek().offset, before.text + '.' + peek(1).text,
                   before.text + " and " + peek(1).text);
  }

  Syntax chain() { return series(Kind::chain, &SyntaxParser::sum, is_relation); }

  static bool is_sign(const Mark& mark) { return mark.text == "+" || mark.text == "-"; }

  Syntax sum() { return series(Kind::sum, &SyntaxParser::term, is_sign); }

  Syntax term() {
    Syntax all{Kind::term, "", {}, peek().offset};
    for (std::string join;;) {
      const std::size_t first = all.parts.size();
      while (is_sign(peek()) || peek().text == "√") all.parts.push_back(leaf(Kind::prefix));
      all.parts.push_back(nested(&SyntaxParser::factor));
      all.parts[first].join = std::exchange(join, "");
      const Syntax& last = all.parts.back().base();
      const bool awaits_term = last.is_name("∑") || last.is_name("min") || last.is_name("max");
      if (peek().text == "*" || peek().text == "·" || peek().text == "/") {
        join = marks_[next_++].text;
      } else if (!begins_operand(peek()) && !(awaits_term && is_sign(peek()))) {
        return collapsed(std::move(all));
      }
    }
  }

  Syntax factor() {
    Syntax all{Kind::scripted, "", {}, peek().offset};
    all.parts.push_back(atom());
    for (bool is_raised = false;;) {
      if (peek().text == "'") {
        all.parts.push_back(leaf(Kind::prime));
      } else if (accept("_")) {
        all.parts.push_back(subscript(all.parts.front()));
      } else if (peek().text == "^" && raised_marks(all)) {
        continue;
      } else if (!is_raised && accept("^")) {
        is_raised = true;
        all.parts.push_back(superscript());
      } else {
        return collapsed(std::move(all));
      }
    }
  }

  /// Takes a superscript that is a sign or primes, and so no exponent.
  bool raised_marks(Syntax& scripted) {
    const bool is_braced = peek(1).text == "{";
    const std::size_t first = is_braced ? 2 : 1;
    const Mark sign = peek(first);
    if (!is_sign(sign) && sign.text != "*" && sign.text != "'") return false;
    std::size_t count = 1;
    while (is_braced && sign.text == "'" && peek(first + count).text == "'") ++count;
    if (is_braced && peek(first + count).text != "}") return false;
    if (!is_braced && sign.text == "-" && begins_operand(peek(2))) {
      if (scripted.parts.front().is_bracket() && sign.in_latex && peek(2).kind != Token::Kind::number)
        fail_between(source_, sign.offset, "a negative power", "the negative part, times what follows");
      return false;
    }
    next_ += first + count + (is_braced ? 1 : 0);
    const std::string text = sign.text == "*" ? "star" : sign.text;
    scripted.parts.insert(scripted.parts.end(), count,
                          {sign.text == "'" ? Kind::prime : Kind::label, text, {}, sign.offset});
    return true;
  }

  Syntax subscript(const Syntax& base) {
    Syntax label{Kind::label, "", {}, peek().offset};
    if (peek().kind == Token::Kind::end) fail_expecting("a subscript");
    if (base.is_name("log")) {
      label.parts.push_back(argument());
    } else if (!accept("{")) {
      label.text =
          peek().in_latex && peek().kind == Token::Kind::number ? argument().text : leaf(Kind::name).text;
    } else {
      for (int open = 1; (open += (peek().text == "{" ? 1 : 0) - (peek().text == "}" ? 1 : 0)) > 0; ++next_) {
        if (peek().kind == Token::Kind::end) fail_expecting("'}'");
        if (peek().text != "{" && peek().text != "}") label.text += peek().text;
      }
      ++next_;
    }
    if (label.text == "*") label.text = "star";
    return label;
  }

  Syntax superscript() {
    const Mark mark = peek();
    Syntax script{Kind::superscript, "", {}, mark.offset};
    if (mark.in_latex && mark.kind == Token::Kind::number && mark.text.size() > 1) {
      const std::string& base = marks_[next_ - 2].text;
      fail_between(source_, mark.offset, base + '^' + mark.text,
                   fmt::format("{}^{}*{}", base, mark.text.front(), mark.text.substr(1)));
    }
    script.is_plain = mark.text != "{" && !(mark.in_latex && mark.text != "-");
    script.parts.push_back(script.is_plain ? plain_exponent() : argument());
    return script;
  }

  /// As in a plain formula: signs, and then a factor or a call.
  Syntax plain_exponent() {
    Syntax all{Kind::term, "", {}, peek().offset};
    while (is_sign(peek()) || peek().text == "√") all.parts.push_back(leaf(Kind::prefix));
    all.parts.push_back(nested(&SyntaxParser::factor));
    if (all.parts.back().kind == Kind::name && !all.parts.back().is_name("T") && peek().text == "(")
      all.parts.push_back(nested(&SyntaxParser::factor));
    return collapsed(std::move(all));
  }

  /// What LaTeX takes as an argument: what braces hold, or else one letter or digit.
  Syntax argument() {
    Mark& mark = marks_[next_];
    if (mark.kind == Token::Kind::number && mark.text.size() > 1) {
      Syntax digit{Kind::number, mark.text.substr(0, 1), {}, mark.offset++};
      mark.text.erase(0, 1);
      return digit;
    }
    if (!accept("{")) return nested(&SyntaxParser::atom);
    Syntax inner = nested(&SyntaxParser::sum);
    expect("}");
    return inner;
  }

  Syntax around(Kind kind, std::string text, std::size_t count) {
    Syntax node{kind, std::move(text), {}, marks_[next_++].offset};
    if (kind == Kind::fence) accept("*");
    Syntax degree{Kind::number};
    const bool has_degree = kind == Kind::root && accept("[");
    if (has_degree) {
      degree = sum();
      expect("]");
    }
    while (node.parts.size() < count) node.parts.push_back(argument());
    if (has_degree) node.parts.push_back(std::move(degree));
    return node;
  }

  Syntax fence(const std::string& closer) {
    Syntax all = leaf(Kind::fence);
    for (std::string join; all.parts.empty() || !join.empty();) {
      all.parts.push_back(sum());
      all.parts.back().join = std::exchange(join, "");
      if (peek().text == "," || peek().text == ";") join = marks_[next_++].text;
    }
    const bool is_range = all.parts.size() == 2 && (closer == ")" || closer == "]");
    const std::string close = is_range && (peek().text == ")" || peek().text == "]") ? peek().text : closer;
    expect(close);
    all.text += close;
    // As in ||v||, beside single bars.
    const Syntax& inner = all.parts.front();
    if (all.text == "||" && all.parts.size() == 1 && inner.text == "||" && inner.offset == all.offset + 1)
      return {Kind::fence, "‖‖", inner.parts, all.offset};
    return all;
  }

  Syntax atom() {
    static const std::map<std::string, std::string> closers{{"(", ")"}, {"[", "]"}, {"❴", "❵"}, {"|", "|"},
                                                            {"‖", "‖"}, {"⌈", "⌉"}, {"⌊", "⌋"}, {"⟨", "⟩"}};
    const Mark& mark = peek();
    if (!begins_operand(mark) || mark.text == "√") fail_expecting("a number, a name or '('");
    if (closers.contains(mark.text)) return fence(closers.at(mark.text));
    if (mark.text == "\\frac") return around(Kind::fraction, "", 2);
    if (mark.text == "\\sqrt") return around(Kind::root, "", 1);
    if (mark.text == "\\norm") return around(Kind::fence, "‖‖", 1);
    if (mark.text == "\\abs") return around(Kind::fence, "||", 1);
    if (mark.text != "{") return leaf(mark.kind == Token::Kind::number ? Kind::number : Kind::name);
    Syntax group{Kind::group, "", {}, mark.offset};
    group.parts.push_back(argument());
    const Kind inner = group.parts.front().kind;
    return inner == Kind::sum || inner == Kind::term || inner == Kind::scripted ? std::move(group)
                                                                                : collapsed(std::move(group));
  }

  const Source& source_;
  std::vector<Mark> marks_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace

bool Syntax::has(const std::function<bool(const Syntax&)>& test) const {
  return test(*this) || std::ranges::any_of(parts, [&](const Syntax& part) { return part.has(test); });
}

bool prints_alike(const Syntax& a, const Syntax& b) {
  return a.kind == b.kind && a.text == b.text &&
         std::ranges::equal(a.parts, b.parts, [](const Syntax& one, const Syntax& other) {
           return one.join == other.join && prints_alike(one, other);
         });
}

Syntax parse_pasted(const Source& source, const NameTest& is_known, const NameTest& may_be_vector) {
  std::vector<Mark> marks = on_one_line(source, marks_of(source, is_known), is_known);
  pair_bars(source, marks, may_be_vector);
  return SyntaxParser(source, std::move(marks)).whole();
}

}  // namespace hlcp::detail::journal
