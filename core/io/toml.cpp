#include "core/io/toml.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/expr/suggest.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

/// toml++ recurses on the parts of a dotted key without a limit.
constexpr std::size_t max_dots_in_key = 1024;

/// Where the string that begins at that byte ends. One that is not closed ends with its line, as in toml++.
std::size_t string_end(std::string_view text, std::size_t at) {
  const std::string triple(3, text[at]);
  const bool is_multiline = text.substr(at).starts_with(triple);
  const std::string_view quote = text.substr(at, is_multiline ? 3 : 1);
  for (at += quote.size(); at < text.size() && !text.substr(at).starts_with(quote); ++at) {
    if (text[at] == '\n' && !is_multiline) return at;
    if (text[at] == '\\' && quote.front() == '"') ++at;
  }
  // Up to two more quotes belong to the text.
  return is_multiline ? text.find_first_not_of(quote.front(), at) : at + 1;
}

/// Dots in strings and comments belong to no key, and a key ends at a line break, a comma or an equals sign.
void limit_dotted_keys(const Text& text) {
  const std::string_view contents = text.contents;
  std::size_t dots = 0;
  for (std::size_t at = 0; at < contents.size();) {
    const char c = contents[at];
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (c == '.' && ++dots > max_dots_in_key)
      fail_on_line(text, static_cast<std::size_t>(std::ranges::count(contents.substr(0, at), '\n')) + 1,
                   "a key is nested past the limit");
    at = c == '"' || c == '\'' ? string_end(contents, at) : c == '#' ? contents.find('\n', at) : at + 1;
  }
}

}  // namespace

TomlFile::TomlFile(Text text) : text_(std::move(text)) {
  for (std::size_t i = 0; i < text_.contents.size(); ++i) {
    if (text_.contents[i] == '\n') line_starts_.push_back(i + 1);
  }
  limit_dotted_keys(text_);
  try {
    root_ = toml::parse(text_.contents);
  } catch (const toml::parse_error& error) {
    const bool is_escape = error.description().find("escape sequence") != std::string_view::npos;
    fail(error.source(), fmt::format("not valid TOML: {}{}", error.description(),
                                     is_escape ? "; put text with backslashes in single quotes" : ""));
  }
  if (const toml::node* format = root_.get("format"); format != nullptr && count(*format, "format") != 1) {
    fail(format->source(), "this release reads format 1");
  }
}

void TomlFile::fail(const toml::source_region& where, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}:{}: {}", text_.name, where.begin.line, where.begin.column, cause));
}

void TomlFile::allow_keys(const toml::table& table, const std::vector<std::string>& known) const {
  for (const auto& [key, value] : table) {
    if (std::ranges::find(known, key.str()) == known.end()) {
      fail(key.source(), fmt::format("unknown key '{:.40}'{}", key.str(), suggestion(key.str(), known)));
    }
  }
}

const toml::node& TomlFile::require(const toml::table& table, std::string_view key) const {
  const toml::node* node = table.get(key);
  if (node == nullptr) fail(table.source(), fmt::format("the key '{}' is missing here", key));
  return *node;
}

const toml::table& TomlFile::table(const toml::node& node) const {
  if (!node.is_table()) fail(node.source(), "expected a table");
  return *node.as_table();
}

std::string_view TomlFile::from(toml::source_position position) const {
  if (position.line == 0 || position.line > line_starts_.size()) return "";
  std::string_view rest = std::string_view(text_.contents).substr(line_starts_[position.line - 1]);
  for (std::size_t column = 1; column < position.column && !rest.empty(); ++column) {
    do {  // columns count characters, not bytes
      rest.remove_prefix(1);
    } while (!rest.empty() && (static_cast<unsigned char>(rest.front()) & 0xC0U) == 0x80U);
  }
  return rest;
}

Source TomlFile::source(const toml::node& node) const {
  const toml::source_position begin = node.source().begin;
  const std::string_view typed = from(begin);
  Source result{"", text_.name, begin.line, begin.column};
  if (node.is_number()) {
    result.text = typed.substr(0, typed.find_first_of(" \t\n,]}#"));
    std::erase(result.text, '_');
    return result;
  }
  if (!node.is_string()) fail(node.source(), "expected text in quotes, or a number");
  result.text = node.as_string()->get();
  const bool multiline = typed.starts_with(R"(""")") || typed.starts_with("'''");
  result.column += multiline ? 3 : 1;
  if (multiline && typed.substr(3).starts_with('\n')) {
    ++result.line;
    result.column = 1;
  }
  return result;
}

std::string TomlFile::text(const toml::table& table, std::string_view key,
                           const std::string& otherwise) const {
  const toml::node* node = table.get(key);
  return node == nullptr ? otherwise : source(*node).text;
}

std::vector<const toml::node*> TomlFile::list(const toml::table& table, std::string_view key) {
  const toml::node* node = table.get(key);
  if (node == nullptr) return {};
  if (!node->is_array()) return {node};
  std::vector<const toml::node*> members;
  for (const toml::node& member : *node->as_array()) members.push_back(&member);
  return members;
}

std::vector<std::pair<const toml::key*, const toml::node*>> TomlFile::in_order(const toml::table& table) {
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, value] : table) entries.emplace_back(&key, &value);
  std::ranges::sort(entries, [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  return entries;
}

std::vector<std::string> TomlFile::texts(const toml::table& table, std::string_view key) const {
  std::vector<std::string> result;
  for (const toml::node* node : list(table, key)) result.push_back(source(*node).text);
  return result;
}

std::size_t TomlFile::choice(const toml::node& node, std::string_view what,
                             const std::vector<std::string>& choices) const {
  const std::string word = source(node).text;
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end())
    fail(node.source(), fmt::format("unknown {} '{:.40}'{}", what, word, suggestion(word, choices)));
  return static_cast<std::size_t>(found - choices.begin());
}

std::size_t TomlFile::count(const toml::node& node, std::string_view what, std::size_t least) const {
  const std::optional<std::int64_t> value = node.is_integer() ? node.value<std::int64_t>() : std::nullopt;
  if (!value || *value < static_cast<std::int64_t>(least))
    fail(node.source(), fmt::format("{} must be a whole number, at least {}", what, least));
  return static_cast<std::size_t>(*value);
}

}  // namespace hlcp::detail
