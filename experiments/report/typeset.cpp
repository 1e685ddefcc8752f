#include "experiments/report/typeset.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "core/expr/lexer.hpp"
#include "experiments/report/escape.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_nesting = 60;

Math operator+(const Math& a, const Math& b) { return {a.html + b.html, a.latex + b.latex}; }

Math sign(std::string_view html, std::string_view latex) {
  return {fmt::format("<mo>{}</mo>", html), fmt::format(" {} ", latex)};
}

Math fenced(const Math& inner, std::string_view open, std::string_view close) {
  const auto latex = [](std::string_view fence) {
    const std::map<std::string_view, std::string_view> names{
        {"‖", R"(\|)"}, {"⌈", R"(\lceil)"}, {"⌉", R"(\rceil)"}};
    return names.contains(fence) ? names.at(fence) : fence;
  };
  const char* const stretch = inner.html.find("<mfrac>") == std::string::npos ? R"( stretchy="false")" : "";
  return {fmt::format(
              R"(<mrow><mo form="prefix"{3}>{0}</mo><mrow>{1}</mrow><mo form="postfix"{3}>{2}</mo></mrow>)",
              open, inner.html, close, stretch),
          fmt::format(R"(\left{} {}\right{} )", latex(open), inner.latex, latex(close))};
}

Math scripted(const Math& base, const Math& script, bool above) {
  return {fmt::format("<{0}><mrow>{1}</mrow><mrow>{2}</mrow></{0}>", above ? "msup" : "msub", base.html,
                      script.html),
          fmt::format("{{{}}}{}{{{}}}", base.latex, above ? '^' : '_', script.latex)};
}

Math number(std::string_view digits) { return {fmt::format("<mn>{}</mn>", digits), std::string(digits)}; }

Math name(std::string_view text) {
  static const std::map<std::string_view, std::pair<const char*, const char*>> letters{
      {"alpha", {"α", "\\alpha"}}, {"beta", {"β", "\\beta"}},      {"gamma", {"γ", "\\gamma"}},
      {"delta", {"δ", "\\delta"}}, {"eps", {"ε", "\\varepsilon"}}, {"theta", {"θ", "\\theta"}},
      {"kappa", {"κ", "\\kappa"}}, {"lambda", {"λ", "\\lambda"}},  {"mu", {"μ", "\\mu"}},
      {"rho", {"ρ", "\\rho"}},     {"sigma", {"σ", "\\sigma"}},    {"tau", {"τ", "\\tau"}},
      {"nu", {"ν", "\\nu"}},       {"zeta", {"ζ", "\\zeta"}},      {"phi", {"φ", "\\varphi"}},
      {"psi", {"ψ", "\\psi"}},     {"pi", {"π", "\\pi"}},          {"inf", {"∞", "\\infty"}}};
  if (letters.contains(text))
    return {fmt::format("<mi>{}</mi>", letters.at(text).first), fmt::format("{} ", letters.at(text).second)};
  if (text == "mu0") return scripted(name("mu"), number("0"), true);
  if (text == "dx" || text == "dy") return scripted(name("d"), name(text.substr(1)), false);
  if (text == "dxdy") return scripted(name("dx"), name("T"), true) + name("dy");
  if (const std::size_t bar = text.rfind('_'); bar != std::string_view::npos && bar > 0) {
    const std::string_view tail = text.substr(bar + 1);
    if (tail == "plus") return scripted(name(text.substr(0, bar)), {"<mo>+</mo>", "+"}, false);
    if (tail == "next" || tail == "prime")
      return scripted(name(text.substr(0, bar)), {"<mo>′</mo>", "\\prime"}, true);
    if (tail.size() == 1)
      return scripted(name(text.substr(0, bar)), tail[0] <= '9' ? number(tail) : name(tail), false);
  }
  return {fmt::format("<mi>{}</mi>", text), text.size() == 1 && text != "_"
                                                ? std::string(text) + ' '
                                                : fmt::format("\\mathrm{{{}}}", escape_latex(text))};
}

/// A part of a formula. Inside a fraction, a root or an exponent it needs no brackets of its own.
struct Piece {
  Math whole;
  Math bare = whole;
  /// Whether it has a superscript already, and so needs brackets under an exponent.
  bool is_raised = false;
};

Piece numeral(std::string_view text) {
  const std::size_t mark = text.find_first_of("eEdD");
  if (mark == std::string_view::npos) return {number(text)};
  const Math scale = scripted(number("10"), number(text.substr(mark + 1)), true);
  if (text.substr(0, mark) == "1") return {scale, scale, true};
  const Math product = number(text.substr(0, mark)) + sign("⋅", "\\cdot") + scale;
  return {fenced(product, "(", ")"), product};
}

bool is_one_symbol(const Math& math) {
  return std::ranges::none_of(std::array{"<mo", "<mspace", "<mfrac", "<msup"},
                              [&](const char* tag) { return math.html.find(tag) != std::string::npos; });
}

class Typesetter {
 public:
  Typesetter(const Source& source, bool is_flat) : tokens_(tokenize(source)), is_flat_(is_flat) {}

  Math line() {
    const std::map<std::string_view, Math> relations{
        {"<", sign("&lt;", "<")},
        {"<=", sign("≤", "\\le")},
        {"==", sign("=", "=")},
        {">=", sign("≥", "\\ge")},
        {">", sign("&gt;", ">")},
        {"in", sign("∈", "\\in")},
        {"and",
         {R"(<mspace width="0.5em"/><mtext>and</mtext><mspace width="0.5em"/>)", R"(\ \mbox{and}\ )"}}};
    Math result{R"(<math displaystyle="true">)", ""};
    const Math seam{is_flat_ ? "" : R"(</math><math displaystyle="true"><mi></mi>)", ""};
    for (Math lead;; lead = seam + relations.at(tokens_[next_++].text)) {
      result = result + lead + sum().whole;
      if (tokens_[next_].kind == Token::Kind::end) return result + Math{"</math>", ""};
      require(relations.contains(tokens_[next_].text));
    }
  }

 private:
  static void require(bool readable) {
    if (!readable) throw InputError("not a formula");
  }

  bool accept(std::string_view text) { return tokens_[next_].text == text && (++next_, true); }

  Piece sum() {
    Piece result = product();
    while (tokens_[next_].text == "+" || tokens_[next_].text == "-") {
      const Math op = tokens_[next_++].text == "+" ? sign("+", "+") : sign("−", "-");
      result = {result.whole + op + product().whole};
    }
    return result;
  }

  /// What joins a product to its next factor, just after the star.
  [[nodiscard]] Math times() const {
    const bool needs_dot = tokens_[next_].kind == Token::Kind::number || tokens_[next_].text == "-" ||
                           (tokens_[next_].text == "(" && tokens_[next_ - 2].kind == Token::Kind::name);
    return needs_dot ? sign("⋅", "\\cdot") : Math{R"(<mspace width="0.15em"/>)", "\\,"};
  }

  Piece product() {
    if (accept("-")) return {Math{R"(<mo form="prefix">−</mo>)", "-"} + nested(&Typesetter::product).whole};
    if (is_flat_) return flat_product(tokens_.size());
    // Factors up to a finished fraction stay outside later ones, so that a/b*c/d is two fractions.
    Math finished;
    std::size_t begin = next_;
    Piece result = power();
    for (bool is_fraction = false;;) {
      if (tokens_[next_].text == "/") {
        is_fraction = true;
        result = {fraction(begin)};
      } else if (accept("*")) {
        const Math left = result.whole + times();
        if (is_fraction) {
          finished = finished + left;
          begin = next_;
        }
        result = std::exchange(is_fraction, false) ? power() : Piece{left + power().whole};
      } else {
        return finished.html.empty() ? result : Piece{finished + result.whole};
      }
    }
  }

  /// Reads again from that token to the slash at hand, and on. Fractions are not stacked, because brackets
  /// around such a stack grow as far below the line as it rises above.
  Math fraction(std::size_t begin) {
    const std::size_t slash = std::exchange(next_, begin);
    is_flat_ = true;
    const Math top = flat_product(slash).bare;
    ++next_;
    const Math bottom = power().bare;
    is_flat_ = false;
    return {fmt::format("<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>", top.html, bottom.html),
            fmt::format(R"(\frac{{{}}}{{{}}})", top.latex, bottom.latex)};
  }

  /// With slashes, and no further than that token.
  Piece flat_product(std::size_t end) {
    Piece result = power();
    for (bool is_quotient = false; next_ != end;) {
      if (accept("/")) {
        is_quotient = true;
        result = {result.whole + Math{R"(<mo lspace="0" rspace="0" stretchy="false">/</mo>)", "/"} +
                  power().whole};
      } else if (accept("*")) {
        const Math left =
            (std::exchange(is_quotient, false) ? fenced(result.whole, "(", ")") : result.whole) + times();
        result = {left + power().whole};
      } else {
        break;
      }
    }
    return result;
  }

  Piece power() {
    if (accept("+")) return nested(&Typesetter::power);
    if (accept("-")) return {fenced(sign("−", "-") + nested(&Typesetter::power).whole, "(", ")")};
    Piece base = atom();
    if (!accept("^")) return base;
    const bool was_flat = std::exchange(is_flat_, true);
    const Math exponent = nested(&Typesetter::power).bare;
    is_flat_ = was_flat;
    return {scripted(base.is_raised ? fenced(base.whole, "(", ")") : base.whole, exponent, true)};
  }

  Piece nested(Piece (Typesetter::*part)()) {
    require(++depth_ < max_nesting);
    Piece result = (this->*part)();
    --depth_;
    return result;
  }

  /// What follows an opening bracket, up to the closing one.
  std::vector<Math> list() {
    std::vector<Math> members;
    do {
      members.push_back(nested(&Typesetter::sum).bare);
    } while (accept(","));
    require(accept(")") || accept("]"));
    return members;
  }

  static Math joined(const std::vector<Math>& members) {
    Math result = members.front();
    for (std::size_t i = 1; i < members.size(); ++i) result = result + sign(",", ",") + members[i];
    return result;
  }

  static Math call(std::string_view function, const std::vector<Math>& arguments) {
    const Math& first = arguments.front();
    if (function == "sqrt")
      return {fmt::format("<msqrt>{}</msqrt>", first.html), fmt::format(R"(\sqrt{{{}}})", first.latex)};
    if (function == "abs") return fenced(first, "|", "|");
    if (function == "norm") return fenced(first, "‖", "‖");
    if (function == "ceil") return fenced(first, "⌈", "⌉");
    if (function == "dot" && arguments.size() == 2 && std::ranges::all_of(arguments, is_one_symbol))
      return scripted(first, name("T"), true) + arguments.back();
    if (function == "diff")
      return scripted({"<mi>∂</mi>", "\\partial"}, arguments.back(), false) + fenced(first, "[", "]");
    return name(function) + fenced(joined(arguments), "(", ")");
  }

  Piece atom() {
    const Token token = tokens_[next_];
    require(token.kind != Token::Kind::end);
    ++next_;
    if (token.kind == Token::Kind::number) return numeral(token.text);
    if (token.kind == Token::Kind::name) {
      const Math whole = accept("(") ? call(token.text, list()) : name(token.text);
      return {whole, whole, token.text == "dot" || token.text == "dxdy" || token.text == "mu0"};
    }
    require(token.text == "(" || token.text == "[");
    const std::vector<Math> members = list();
    const Math whole = fenced(joined(members), token.text, tokens_[next_ - 1].text);
    return {whole, members.size() == 1 ? members.front() : whole};
  }

  std::vector<Token> tokens_;
  /// Whether a fraction is set with a slash.
  bool is_flat_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

Math set_or_quote(const std::string& text, bool is_flat) {
  const Source source{text};
  try {
    return Typesetter(source, is_flat).line();
  } catch (const InputError&) {
    return {"<code>" + escape_html(text) + "</code>", "\\mbox{" + escape_latex(text) + "}"};
  }
}

}  // namespace

Math typeset(const std::string& text) { return set_or_quote(text, false); }

Math typeset_in_line(const std::string& text) { return set_or_quote(text, true); }

}  // namespace hlcp::detail
