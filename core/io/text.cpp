#include "core/io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <system_error>

#include "core/arith/rational.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr std::string_view blanks = " \t\f\v";
constexpr std::string_view no_break_space = "\u00a0";

/// The name of a wide encoding that the first bytes show, or null.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string to_utf8(const std::string& name, std::string bytes, const char* encoding) {
  std::string result(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
  }
  if (in_left != 0)
    throw InputError(
        fmt::format("{}: not valid {} at byte {}; is it cut off?", name, encoding, bytes.size() - in_left));
  result.resize(result.size() - out_left);
  return result;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::filesystem::path plain_name(const std::filesystem::path& path) {
  const std::filesystem::path name = lowercase(path.filename().string());
  return name.extension() == ".gz" ? name.stem() : name;
}

void require_content(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::file_size(path, error) == 0) throw InputError(path.string() + ": the file is empty");
  if (error) throw InputError(fmt::format("{}: cannot open it: {}", path.string(), error.message()));
}

std::string read_bytes(const std::filesystem::path& path) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file)
    throw InputError(
        fmt::format("{}: cannot open it: {}", path.string(), std::generic_category().message(errno)));
  std::error_code ignored;
  const std::uintmax_t size =
      std::filesystem::is_regular_file(path, ignored) ? std::filesystem::file_size(path, ignored) : 0;
  std::string bytes;
  std::array<char, 1U << 16U> chunk{};
  for (int count = 0; (count = gzread(file.get(), chunk.data(), chunk.size())) > 0;) {
    if (std::max<std::uintmax_t>(size, bytes.size()) >= max_file_bytes)
      throw InputError(fmt::format("{}: larger than the limit of 2 GiB", path.string()));
    if (bytes.empty()) bytes.reserve(size);
    bytes.append(chunk.data(), static_cast<std::size_t>(count));
  }
  int error = Z_OK;
  gzerror(file.get(), &error);
  if (error == Z_ERRNO)
    throw InputError(
        fmt::format("{}: cannot read it: {}", path.string(), std::generic_category().message(errno)));
  if (error != Z_OK) throw InputError(fmt::format("{}: the gzip data are damaged or cut off", path.string()));
  return bytes;
}

Text decode_text(std::string name, std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(name, std::move(bytes), encoding);
  while (bytes.starts_with("\uFEFF")) bytes.erase(0, std::string_view("\uFEFF").size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the DOS end-of-file mark
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    throw InputError(fmt::format("{}: not a text file (byte {} is zero)", name, zero + 1));
  }
  if (bytes.find('\r') != std::string::npos) unify_line_ends(bytes);
  if (bytes.find_first_not_of(" \t\n") == std::string::npos) throw InputError(name + ": the file is empty");
  return {std::move(name), std::move(bytes)};
}

Text read_text(const std::filesystem::path& path) { return decode_text(path.string(), read_bytes(path)); }

std::vector<Line> lines_of(const Text& text) {
  std::vector<Line> lines;
  std::string_view rest = text.contents;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (!trim(line).empty()) lines.push_back({number, line});
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  return lines;
}

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    if (text.starts_with(no_break_space)) text.remove_prefix(no_break_space.size());
    if (text.ends_with(no_break_space)) text.remove_suffix(no_break_space.size());
  }
  return text;
}

std::vector<std::string_view> split_words(std::string_view text) {
  std::vector<std::string_view> words;
  while (!(text = trim(text)).empty()) {
    std::size_t end = 1;
    while (end < text.size() && text[end] != ' ' && text[end] != '\t') ++end;
    words.push_back(trim(text.substr(0, end)));
    text.remove_prefix(end);
  }
  return words;
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

void fail_on_line(const Text& text, std::size_t line, std::string_view cause) {
  throw InputError(fmt::format("{}:{}: {}", text.name, line, cause));
}

Rational number_on_line(const Text& text, std::size_t line, std::string_view word) {
  try {
    auto value = try_parse_hexadecimal(word);
    return value ? std::move(*value) : parse_rational(word);
  } catch (const InputError& error) {
    fail_on_line(text, line, error.what());
  }
}

std::size_t count_on_line(const Text& text, std::size_t line, std::string_view word, std::string_view what,
                          std::size_t limit) {
  const Rational value = number_on_line(text, line, word);
  if (value < 0 || value.get_den() != 1)
    fail_on_line(text, line, fmt::format("{} must be a whole number, not '{:.40}'", what, word));
  if (value > limit)
    fail_on_line(text, line, fmt::format("{} is {:.40}, past the limit of {}", what, word, limit));
  return value.get_num().get_ui();
}

}  // namespace hlcp::detail
