#pragma once

#include <fmt/core.h>
#include <zip.h>

#include <memory>

#include "core/io/numpy.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {

/// The arrays of an .npz file.
class Archive {
 public:
  explicit Archive(const std::filesystem::path& path) : name_(path.string()), zip_(nullptr, zip_discard) {
    require_content(path);
    zip_.reset(zip_open(path.c_str(), ZIP_RDONLY, nullptr));
    if (!zip_) throw InputError(name_ + ": not an .npz archive, or cut off");
  }

  [[nodiscard]] std::vector<std::string> arrays() const {
    std::vector<std::string> names;
    for (zip_int64_t k = 0; k < zip_get_num_entries(zip_.get(), 0); ++k) {
      const char* member = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(k), 0);
      if (member != nullptr && std::string_view(member).ends_with(".npy"))
        names.emplace_back(member, std::string_view(member).size() - 4);
    }
    return names;
  }

  /// The memory grows with the bytes that are there, not with what the archive announces.
  [[nodiscard]] std::string bytes(const std::string& array) const {
    const std::string member = array + ".npy";
    zip_stat_t status;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(zip_.get(), member.c_str(), 0),
                                                                 zip_fclose);
    if (!file || zip_stat(zip_.get(), member.c_str(), 0, &status) != 0)
      throw InputError(fmt::format("{}: cannot read the array '{}'", name_, array));
    if (status.size >= max_file_bytes)
      throw InputError(fmt::format("{}: {}: larger than the limit of 2 GiB", name_, array));
    std::string result;
    std::array<char, 1U << 16U> chunk{};
    zip_int64_t count = 0;
    while (result.size() <= status.size && (count = zip_fread(file.get(), chunk.data(), chunk.size())) > 0)
      result.append(chunk.data(), static_cast<std::size_t>(count));
    if (count < 0 || result.size() != status.size)
      throw InputError(fmt::format("{}: {}: its data are damaged or cut off", name_, array));
    return result;
  }

  [[nodiscard]] Matrix matrix(const std::string& array, NpyOptions options = {}) const {
    return parse_npy(name_ + ": " + array, bytes(array), options);
  }

  /// Whole numbers up to `limit`.
  [[nodiscard]] Indices indices(const std::string& array, std::size_t limit) const {
    Indices result;
    for (const Rational& value : vector(array)) {
      if (value < 0 || value > limit || value.get_den() != 1)
        throw InputError(fmt::format("{}: {}: an entry is past the limit of {}", name_, array, limit));
      result.push_back(value.get_num().get_ui());
    }
    return result;
  }

  [[nodiscard]] RationalVector vector(const std::string& array) const {
    const Matrix a = matrix(array);
    return a.rows() == 0 ? RationalVector() : require_vector(a, name_ + ": " + array);
  }

 private:
  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
};

}  // namespace hlcp::detail
