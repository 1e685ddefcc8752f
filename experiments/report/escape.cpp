#include "experiments/report/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>

namespace hlcp::detail {
namespace {

std::string replaced(std::string_view text, const std::map<char, std::string_view>& table,
                     bool keep_controls = false) {
  std::string result;
  for (const char c : text) {
    if (table.contains(c)) {
      result += table.at(c);
    } else {
      result += keep_controls || (static_cast<unsigned char>(c) >= ' ' && c != '\x7F') ? c : ' ';
    }
  }
  return result;
}

bool starts_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }

/// Of UTF-8 text, apart from those of ASCII.
std::set<char32_t> code_points(std::string_view text) {
  std::set<char32_t> all;
  for (std::size_t at = 0; at < text.size();) {
    const auto first = static_cast<unsigned char>(text[at]);
    char32_t code = first & (0x7FU >> static_cast<unsigned>(std::countl_one(first)));
    while (++at < text.size() && !starts_character(text[at]))
      code = code << 6U | (static_cast<unsigned char>(text[at]) & 0x3FU);
    if (first >= 0x80U) all.insert(code);
  }
  return all;
}

}  // namespace

std::string escape_html(std::string_view text) {
  return replaced(text, {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}});
}

std::string escape_latex(std::string_view text) {
  // Brackets and stars are braced, because at the start of a row they would be read as options of the line
  // break.
  return replaced(text, {{'\\', R"(\textbackslash{})"},
                         {'{', R"(\{)"},
                         {'}', R"(\})"},
                         {'$', R"(\$)"},
                         {'&', R"(\&)"},
                         {'#', R"(\#)"},
                         {'%', R"(\%)"},
                         {'_', R"(\_)"},
                         {'^', R"(\textasciicircum{})"},
                         {'~', R"(\textasciitilde{})"},
                         {'<', R"(\textless{})"},
                         {'>', R"(\textgreater{})"},
                         {'|', R"(\textbar{})"},
                         {'"', R"(\texttt{"})"},
                         {'`', "{`}"},
                         {'[', "{[}"},
                         {']', "{]}"},
                         {'*', "{*}"}});
}

std::string latex_characters(std::string_view text) {
  static const std::map<char32_t, std::string_view> signs{{U'α', "\\alpha"},
                                                          {U'β', "\\beta"},
                                                          {U'γ', "\\gamma"},
                                                          {U'δ', "\\delta"},
                                                          {U'ε', "\\varepsilon"},
                                                          {U'ϵ', "\\epsilon"},
                                                          {U'ζ', "\\zeta"},
                                                          {U'η', "\\eta"},
                                                          {U'θ', "\\theta"},
                                                          {U'ι', "\\iota"},
                                                          {U'κ', "\\kappa"},
                                                          {U'λ', "\\lambda"},
                                                          {U'μ', "\\mu"},
                                                          {U'µ', "\\mu"},
                                                          {U'ν', "\\nu"},
                                                          {U'ξ', "\\xi"},
                                                          {U'π', "\\pi"},
                                                          {U'ρ', "\\rho"},
                                                          {U'σ', "\\sigma"},
                                                          {U'τ', "\\tau"},
                                                          {U'υ', "\\upsilon"},
                                                          {U'φ', "\\varphi"},
                                                          {U'ϕ', "\\phi"},
                                                          {U'χ', "\\chi"},
                                                          {U'ψ', "\\psi"},
                                                          {U'ω', "\\omega"},
                                                          {U'Γ', "\\Gamma"},
                                                          {U'Δ', "\\Delta"},
                                                          {U'Θ', "\\Theta"},
                                                          {U'Λ', "\\Lambda"},
                                                          {U'Ξ', "\\Xi"},
                                                          {U'Π', "\\Pi"},
                                                          {U'Σ', "\\Sigma"},
                                                          {U'Φ', "\\Phi"},
                                                          {U'Ψ', "\\Psi"},
                                                          {U'Ω', "\\Omega"},
                                                          {U'≤', "\\le"},
                                                          {U'≥', "\\ge"},
                                                          {U'≠', "\\ne"},
                                                          {U'≈', "\\approx"},
                                                          {U'∈', "\\in"},
                                                          {U'∞', "\\infty"},
                                                          {U'√', "\\surd"},
                                                          {U'·', "\\cdot"},
                                                          {U'⋅', "\\cdot"},
                                                          {U'×', "\\times"},
                                                          {U'±', "\\pm"},
                                                          {U'→', "\\to"},
                                                          {U'⇒', "\\Rightarrow"},
                                                          {U'∑', "\\sum"},
                                                          {U'∂', "\\partial"},
                                                          {U'\u00A0', "~"},
                                                          {U'−', "-"},
                                                          {U'‖', "\\|"},
                                                          {U'′', "'"},
                                                          {U'²', "^2"},
                                                          {U'³', "^3"},
                                                          {U'₊', "_+"},
                                                          {U'½', "\\frac12"}};
  constexpr std::u32string_view known =
      U"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿăćČčěğıŁłńňŐőŒœřŚśŞşŠšůűźŻżŽž–—‘’“”…";
  std::string lines;
  for (const char32_t code : code_points(text)) {
    if (known.find(code) != std::u32string_view::npos) continue;
    const std::string digits = fmt::format("{:04X}", static_cast<unsigned>(code));
    lines += fmt::format(
        "\\DeclareUnicodeCharacter{{{}}}{{{}}}\n", digits,
        signs.contains(code) ? fmt::format("\\ensuremath{{{}}}", signs.at(code)) : "{[U+" + digits + "]}");
  }
  return lines.empty() ? "" : "\\ifdefined\\DeclareUnicodeCharacter\n" + lines + "\\fi\n";
}

std::string escape_csv(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
  const std::string cell = (formula ? "'" : "") + replaced(text, {{'"', "\"\""}}, true);
  return cell.find_first_of(",;\"\n\r\t") == std::string::npos ? cell : '"' + cell + '"';
}

std::string escape_shell(std::string_view text) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._/-";
  if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) return std::string(text);
  return '\'' + replaced(text, {{'\'', R"('\'')"}}, true) + '\'';
}

std::size_t character_count(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string shortened(std::string_view text, std::size_t characters) {
  if (character_count(text) <= characters) return std::string(text);
  std::size_t end = 0;
  for (std::size_t begun = 0; !starts_character(text[end]) || ++begun < characters;) ++end;
  return std::string(text.substr(0, end)) + "…";
}

}  // namespace hlcp::detail
