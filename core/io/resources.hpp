#pragma once

#include <string_view>

namespace hlcp::detail {

/// A file of the source tree that is compiled into the program (see cmake/Embed.cmake).
struct Resource {
  std::string_view name;
  std::string_view contents;
};

}  // namespace hlcp::detail
