#include "experiments/report/escape.hpp"

#include <map>

namespace hlcp::detail {
namespace {

std::string replaced(std::string_view text, const std::map<char, std::string_view>& table,
                     bool keep_controls = false) {
  std::string result;
  for (const char c : text) {
    if (table.contains(c)) {
      result += table.at(c);
    } else {
      result += keep_controls || static_cast<unsigned char>(c) >= ' ' ? c : ' ';
    }
  }
  return result;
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
                         {'[', "{[}"},
                         {']', "{]}"},
                         {'*', "{*}"}});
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

}  // namespace hlcp::detail
