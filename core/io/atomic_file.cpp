#include "core/io/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <utility>

namespace hlcp::detail {

namespace {

namespace fs = std::filesystem;

std::string link_to(int file) { return fmt::format("/proc/self/fd/{}", file); }

/// A file in that folder that has no name yet, and so vanishes if the process is killed. Null where the file
/// system has none such.
std::FILE* open_nameless(const fs::path& folder) {
  const int file = open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (file < 0) return nullptr;
  std::FILE* const stream = access(link_to(file).c_str(), F_OK) == 0 ? fdopen(file, "wb") : nullptr;
  if (stream == nullptr) close(file);
  return stream;
}

}  // namespace

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  std::error_code ignored;  // opening the file reports the cause
  fs::create_directories(path_.parent_path(), ignored);
  const fs::file_status status = fs::symlink_status(path_, ignored);
  if (!fs::exists(status) || fs::is_regular_file(status)) {
    draft_ = path_.parent_path() /
             fmt::format(".{}.{:08x}.part", path_.filename().string(), std::random_device()());
    file_ = open_nameless(path_.parent_path());
  }
  is_nameless_ = file_ != nullptr;
  if (!is_nameless_) file_ = std::fopen((draft_.empty() ? path_ : draft_).c_str(), "wb");
  if (file_ == nullptr) fail();
}

AtomicFile::~AtomicFile() {
  if (file_ != nullptr) static_cast<void>(std::fclose(file_));
  std::error_code ignored;
  if (!draft_.empty()) fs::remove(draft_, ignored);
}

void AtomicFile::fail() const {
  throw WriteError(
      fmt::format("{}: cannot write it: {}", path_.string(), std::generic_category().message(errno)));
}

void AtomicFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void AtomicFile::commit() {
  if (std::fflush(file_) != 0 || (!draft_.empty() && fsync(fileno(file_)) != 0)) fail();
  if (is_nameless_ &&
      linkat(AT_FDCWD, link_to(fileno(file_)).c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) != 0)
    fail();
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
  draft_.clear();
}

void write_file(const fs::path& path, std::string_view contents) {
  AtomicFile file(path);
  file.write(contents);
  file.commit();
}

}  // namespace hlcp::detail
