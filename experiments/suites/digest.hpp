#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace hlcp::detail {

/// In hexadecimal.
std::string sha256(std::string_view bytes);
/// Of a file's bytes, or of the names and digests of a folder's files. "unreadable" if it cannot be read.
std::string sha256_of_input(const std::filesystem::path& path);

}  // namespace hlcp::detail
