#include "core/io/problem_file.hpp"

#include <fmt/core.h>

#include "core/problem/program_lcp.hpp"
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
  if (name.extension() == ".mps" || name.extension() == ".qps") return read_mps(text);
  if (name.extension() == ".dat") return read_siconos(text);
  if (name.extension() == ".json" || text.contents[text.contents.find_first_not_of(" \t\n")] == '{')
    return read_json_problem(text);
  throw InputError(
      path.string() +
      ": unknown kind of problem file; give a .json, .dat, .mat, .npz, .mps or .qps file, or a folder "
      "that holds M and q");
}

template <class Data>
  requires std::same_as<Data, Problem> || std::same_as<Data, Program>
void validate_in(const std::filesystem::path& path, const Data& data) {
  try {
    validate(data);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace

ProblemFile load_file(const std::filesystem::path& path) {
  ProblemFile file = read_by_kind(path);
  Problem& problem = file.problem;
  if (file.program) {
    validate_in(path, *file.program);
    return file;
  }
  if (problem.N.rows() == 0)
    problem.N = Matrix::identity(problem.q.size() == problem.M.rows() ? problem.M.rows() : 0);
  validate_in(path, problem);
  return file;
}

ProblemFile load_problem(const std::filesystem::path& path) {
  ProblemFile file = load_file(path);
  if (file.program) validate_in(path, file.problem = to_problem(*file.program));
  return file;
}

}  // namespace hlcp::detail

hlcp::Problem hlcp::read_problem(const std::filesystem::path& path) {
  return detail::load_problem(path).problem;
}
