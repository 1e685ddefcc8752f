#include "core/io/file_names.hpp"

#include <fmt/core.h>

#include "core/io/text.hpp"

namespace hlcp::detail {

std::string safe_file_name(std::string_view text) {
  std::string name(text.substr(0, 120));
  for (char& c : name) {
    if (std::isalnum(static_cast<unsigned char>(c)) == 0 && ((c != '.' && c != '-') || &c == name.data()))
      c = '_';
  }
  return name;
}

std::string FileNames::fresh(std::string_view text) {
  std::string unique = safe_file_name(text);
  for (int copy = 2; !taken_.insert(lowercase(unique)).second; ++copy)
    unique = fmt::format("{}.{}", safe_file_name(text), copy);
  return unique;
}

}  // namespace hlcp::detail
