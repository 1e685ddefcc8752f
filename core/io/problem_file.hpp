#pragma once

#include <filesystem>

#include "core/io/table.hpp"
#include "core/problem/program.hpp"

namespace hlcp::detail {

struct ProblemFile {
  Problem problem{};
  /// How doubtful parts of the file were read.
  Notes notes{};
  /// A witness's `replay` object as JSON text, or empty.
  std::string replay{};
  /// If the file holds a linear or quadratic program.
  std::optional<Program> program{};
};

/// Chooses the reader by the name, and validates the result. For a program it leaves `problem` empty. Throws
/// InputError.
ProblemFile load_file(const std::filesystem::path& path);
/// The same, with the LCP of a program's optimality conditions as its `problem`.
ProblemFile load_problem(const std::filesystem::path& path);

// The readers leave N empty where the file has none.
ProblemFile read_json_problem(const Text& text);
ProblemFile read_siconos(const Text& text);
ProblemFile read_mps(const Text& text);
ProblemFile read_matlab(const std::filesystem::path& path);
ProblemFile read_npz(const std::filesystem::path& path);
ProblemFile read_folder(const std::filesystem::path& folder);

/// The problem as JSON with exact entries. `replay` is the text of a JSON object, or empty.
std::string problem_to_json(const Problem& problem, std::string_view replay = "");

}  // namespace hlcp::detail
