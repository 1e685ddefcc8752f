#pragma once

// The one place where a file becomes text.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/arith/rational.hpp"

namespace hlcp::detail {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 31U;
/// The most rows or columns that a file may announce.
inline constexpr std::size_t max_order = 5'000'000;
inline constexpr std::size_t max_entries = 100'000'000;

/// The contents of a text file in UTF-8, with "\n" ending its lines, and the name to call it by.
struct Text {
  std::string name;
  std::string contents;
};

struct Line {
  std::size_t number = 0;
  std::string_view text{};
};

/// The name of a file in lower case, without a closing .gz.
std::filesystem::path plain_name(const std::filesystem::path& path);
/// Throws InputError if a file is missing or empty.
void require_content(const std::filesystem::path& path);
/// The bytes of a file, unpacked if it is gzipped.
std::string read_bytes(const std::filesystem::path& path);
/// Undoes a byte-order mark, UTF-16 and any kind of line end. Throws InputError for an empty or binary file.
Text decode_text(std::string name, std::string bytes);
Text read_text(const std::filesystem::path& path);

/// The lines that are not blank. They point into the text, so that cannot be a temporary.
std::vector<Line> lines_of(const Text& text);
std::vector<Line> lines_of(const Text&& text) = delete;
std::string_view trim(std::string_view text);
std::vector<std::string_view> split_words(std::string_view text);
std::string lowercase(std::string_view text);

/// Throws an InputError that names the file and the line.
[[noreturn]] void fail_on_line(const Text& text, std::size_t line, std::string_view cause);
Rational number_on_line(const Text& text, std::size_t line, std::string_view word);
/// A whole number from 0 to `limit`.
std::size_t count_on_line(const Text& text, std::size_t line, std::string_view word, std::string_view what,
                          std::size_t limit);

}  // namespace hlcp::detail
