#include "core/io/problem_file.hpp"

#include <fmt/core.h>

#include "core/problem/validate.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

ProblemFile read_by_kind(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) return read_folder(path);
  const std::filesystem::path name = plain_name(path);
  if (name.extension() == ".mat") return read_matlab(path);
  if (name.extension() == ".npz") return read_npz(path);
  const Text text = read_text(path);
  if (name.extension() == ".mps") return read_mps(text);
  if (name.extension() == ".dat") return read_siconos(text);
  if (name.extension() == ".json" || text.contents[text.contents.find_first_not_of(" \t\n")] == '{')
    return read_json_problem(text);
  throw InputError(path.string() +
                   ": unknown kind of problem file; give a .json, .dat, .mat, .npz or .mps file, or a folder "
                   "that holds M and q");
}

}  // namespace

ProblemFile load_problem(const std::filesystem::path& path) {
  ProblemFile file = read_by_kind(path);
  Problem& problem = file.problem;
  if (problem.N.rows() == 0)
    problem.N = Matrix::identity(problem.q.size() == problem.M.rows() ? problem.M.rows() : 0);
  try {
    validate(problem);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
  return file;
}

}  // namespace hlcp::detail

hlcp::Problem hlcp::read_problem(const std::filesystem::path& path) {
  return detail::load_problem(path).problem;
}
