#pragma once

#include "core/io/text.hpp"

namespace hlcp::detail {

/// Reads the words of some lines one by one. Errors name the line; `what` says what was expected.
class Words {
 public:
  Words(const Text& text, std::vector<Line> lines) : text_(text), lines_(std::move(lines)) {}

  std::string_view word(std::string_view what);
  Rational number(std::string_view what);
  /// `suffix` may follow the digits.
  std::size_t count(std::string_view what, std::size_t limit, std::string_view suffix = "");
  /// Fails unless the next word starts a line of that many.
  void expect_line_of(std::size_t words, std::string_view what);
  [[nodiscard]] bool at_end();
  /// Whether the next word has its line to itself, or there is none.
  [[nodiscard]] bool next_is_alone() { return at_end() || words_.size() == 1; }
  /// Whether the rest of a line, which is not empty, holds nothing but numbers.
  [[nodiscard]] bool number_follows();
  [[noreturn]] void fail(std::string_view cause) const { fail_on_line(text_, line_, cause); }

 private:
  const Text& text_;
  std::vector<Line> lines_;
  std::size_t next_line_ = 0;
  std::vector<std::string_view> words_;
  std::size_t next_word_ = 0;
  std::size_t line_ = 1;
};

}  // namespace hlcp::detail
