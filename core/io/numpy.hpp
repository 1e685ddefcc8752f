#pragma once

#include <filesystem>
#include <string>

#include "hlcp/matrix.hpp"

namespace hlcp::detail {

/// The contents of a .npy file. An array of one dimension becomes a column.
Matrix parse_npy(const std::string& name, std::string_view bytes);
/// A matrix that scipy.sparse.save_npz wrote.
Matrix read_sparse_npz(const std::filesystem::path& path);

}  // namespace hlcp::detail
