#include "core/io/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace hlcp::detail {

bool Words::at_end() {
  while (next_word_ == words_.size() && next_line_ < lines_.size()) {
    line_ = lines_[next_line_].number;
    words_ = split_words(lines_[next_line_++].text);
    next_word_ = 0;
  }
  return next_word_ == words_.size();
}

std::string_view Words::word(std::string_view what) {
  if (at_end()) fail(fmt::format("the file ends where {} should be; is it cut off?", what));
  return words_[next_word_++];
}

Rational Words::number(std::string_view what) {
  const std::string_view found = word(what);
  return number_on_line(text_, line_, found);
}

void Words::expect_line_of(std::size_t words, std::string_view what) {
  if (!at_end() && (next_word_ != 0 || words_.size() != words))
    fail(fmt::format("{} is a line of {} numbers{}", what, words,
                     next_line_ == lines_.size() ? "; is the file cut off?" : ""));
}

std::size_t Words::count(std::string_view what, std::size_t limit, std::string_view suffix) {
  std::string_view found = word(what);
  if (found.ends_with(suffix)) found.remove_suffix(suffix.size());
  return count_on_line(text_, line_, found, what, limit);
}

bool Words::number_follows() {
  return !at_end() && std::ranges::all_of(std::span(words_).subspan(next_word_), [](std::string_view text) {
    return text.find_first_not_of("0123456789+-.eEdD") == std::string_view::npos &&
           text.find_first_of("0123456789") != std::string_view::npos;
  });
}

}  // namespace hlcp::detail
