#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/io/text.hpp"

namespace hlcp::detail {

/// A file of the source tree that is compiled into the program (see cmake/Embed.cmake).
struct Resource {
  std::string_view name;
  std::string_view contents;
};

inline std::optional<Text> find_resource(std::span<const Resource> resources, std::string_view name) {
  for (const Resource& resource : resources) {
    if (resource.name == name) return Text{std::string(name), std::string(resource.contents)};
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
