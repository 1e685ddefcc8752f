#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace hlcp::detail {

/// A formula and where it was written.
struct Source {
  std::string text;
  /// A file, or an option such as "--theta".
  std::string origin{};
  /// The place of the text's first character. Line 0 means that the origin has no lines.
  std::size_t line = 0;
  std::size_t column = 1;
  /// If so, the text is the plain reading of what stands there.
  bool was_pasted = false;
};

/// Throws an InputError that points at that byte of the text.
[[noreturn]] void fail_at(const Source& source, std::size_t offset, std::string_view cause);

struct Token {
  enum class Kind { number, name, symbol, end };
  Kind kind;
  std::string_view text;
  std::size_t offset;
};

/// The tokens of `source`, which they point into, closed by one of kind `end`.
std::vector<Token> tokenize(const Source& source);

/// Where the number that begins at that byte ends.
std::size_t number_end(std::string_view text, std::size_t at);

/// Whether `text` can name a variable or a function.
bool is_name(std::string_view text);

}  // namespace hlcp::detail
