#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

#include "hlcp/error.hpp"

namespace hlcp::detail {

class WriteError : public InputError {
 public:
  using InputError::InputError;
};

/// A file that appears whole, on `commit`, or not at all. Failures throw WriteError.
class AtomicFile {
 public:
  /// Creates the folders above it.
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  /// Empty for a device, a pipe or a link, which is written in place.
  std::filesystem::path draft_;
  std::FILE* file_ = nullptr;
  /// Whether the draft gets its name only on `commit`.
  bool is_nameless_ = false;
};

void write_file(const std::filesystem::path& path, std::string_view contents);

}  // namespace hlcp::detail
