#include "core/expr/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) { return is_letter(c) || is_digit(c); }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

std::size_t width(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

std::size_t run_end(std::string_view text, std::size_t at, bool (*belongs)(char)) {
  while (at < text.size() && belongs(text[at])) ++at;
  return at;
}

}  // namespace

std::size_t number_end(std::string_view text, std::size_t at) {
  at = run_end(text, at, [](char c) { return is_digit(c) || c == '.'; });
  if (at == text.size() || (text[at] != 'e' && text[at] != 'E')) return at;
  std::size_t digits = at + 1;
  if (digits < text.size() && (text[digits] == '-' || text[digits] == '+')) ++digits;
  const std::size_t end = run_end(text, digits, is_digit);
  return end > digits ? end : at;
}

void fail_at(const Source& source, std::size_t offset, std::string_view cause) {
  const std::string_view before = std::string_view(source.text).substr(0, offset);
  const auto breaks = static_cast<std::size_t>(std::ranges::count(before, '\n'));
  const std::size_t line_start = breaks == 0 ? 0 : before.rfind('\n') + 1;
  const std::size_t column = source.was_pasted
                                 ? source.column
                                 : (breaks == 0 ? source.column : 1) + width(before.substr(line_start));
  const std::string place = source.line == 0
                                ? fmt::format("{}, column {}", source.origin, column)
                                : fmt::format("{}:{}:{}", source.origin, source.line + breaks, column);
  constexpr std::size_t context = 60;
  const auto whole_character = [&](std::size_t at) { return run_end(source.text, at, continues_character); };
  const std::size_t from = whole_character(std::max(line_start, offset - std::min(offset, context)));
  const std::string shown = source.text.substr(
      from, std::min(source.text.find('\n', offset), whole_character(offset + context)) - from);
  throw InputError(fmt::format("{}: {}{}\n    {}\n    {}^", place, cause,
                               source.was_pasted ? " (in the formula as it was read)" : "", shown,
                               std::string(width(before.substr(std::min(from, before.size()))), ' ')));
}

std::vector<Token> tokenize(const Source& source) {
  const std::string_view text = source.text;
  std::vector<Token> tokens;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\r\n", at)) != std::string_view::npos;) {
    Token::Kind kind = Token::Kind::symbol;
    std::size_t end = at + 1;
    if (is_digit(text[at]) || text[at] == '.') {
      kind = Token::Kind::number;
      end = number_end(text, at);
    } else if (is_letter(text[at])) {
      kind = Token::Kind::name;
      end = run_end(text, at, continues_name);
    } else if (std::string_view("<>=").find(text[at]) != std::string_view::npos) {
      if (text.substr(end).starts_with('=')) ++end;
    } else if (std::string_view("+-*/^(),[]").find(text[at]) == std::string_view::npos) {
      fail_at(
          source, at,
          fmt::format(
              "unexpected character '{}'; formulas use + - * / ^ < <= == >= >, or LaTeX between dollar signs",
              text.substr(at, run_end(text, end, continues_character) - at)));
    }
    tokens.push_back({kind, text.substr(at, end - at), at});
    at = end;
  }
  tokens.push_back({Token::Kind::end, "", text.size()});
  return tokens;
}

bool is_name(std::string_view text) {
  return !text.empty() && is_letter(text.front()) && std::ranges::all_of(text, continues_name) &&
         text != "and";
}

}  // namespace hlcp::detail
