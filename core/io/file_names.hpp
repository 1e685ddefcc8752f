#pragma once

#include <set>
#include <string>
#include <string_view>

namespace hlcp::detail {

/// `text` with only letters, digits, dots and dashes, and short enough for a file name.
std::string safe_file_name(std::string_view text);

/// Gives safe names that differ from each other, also where case does not count.
class FileNames {
 public:
  std::string fresh(std::string_view text);

 private:
  std::set<std::string> taken_;
};

}  // namespace hlcp::detail
