#pragma once

#include <filesystem>
#include <string>

#include "core/io/arrays.hpp"
#include "hlcp/matrix.hpp"

namespace hlcp::detail {

struct NpyOptions {
  Infinite infinite = Infinite::refused;
  /// Whether an array of three dimensions is read as its matrices, one below another.
  bool stacked = false;
};

/// The contents of a .npy file. An array of one dimension becomes a column.
Matrix parse_npy(const std::string& name, std::string_view bytes, NpyOptions options = {});
/// A matrix that scipy.sparse.save_npz wrote.
Matrix read_sparse_npz(const std::filesystem::path& path);

}  // namespace hlcp::detail
