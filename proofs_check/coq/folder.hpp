#pragma once

// A Coq project as files, and its build.

#include <filesystem>

#include "proofs_check/coq/export.hpp"

namespace hlcp::detail::coq {

/// Throws InputError if the folder has files that are not those of an earlier export.
void require_own_folder(const std::filesystem::path& folder);
/// Files that do not change are left alone, so that a second build reuses the library.
void write_project(const Project& project, const std::filesystem::path& folder);

/// Throws an InputError that names the packages, unless Coq and its libraries are installed.
void require_coq();
/// Builds a written project, and marks the outcomes that Coq accepted. Returns whether it accepted
/// everything.
bool check_project(Project& project, const std::filesystem::path& folder);

/// In the folder: all that the build printed.
inline constexpr const char* build_log = "build.log";

}  // namespace hlcp::detail::coq
