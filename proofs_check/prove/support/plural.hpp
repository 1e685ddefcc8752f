#pragma once

#include <string>
#include <string_view>

namespace hlcp::detail {

/// The count with the words that agree with it, such as "1 is" or "2 are".
inline std::string counted(std::size_t count, std::string_view one, std::string_view several) {
  return std::to_string(count).append(" ").append(count == 1 ? one : several);
}

/// Such as "1 line" or "2 lines".
inline std::string counted(std::size_t count, std::string_view noun) {
  return counted(count, noun, std::string(noun) + 's');
}

}  // namespace hlcp::detail
