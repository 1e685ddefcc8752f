#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/io/problem_file.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 7> extensions{".txt", ".csv", ".tsv", ".dat", ".mtx", ".mm", ""};

class Folder {
 public:
  Folder(fs::path path, Notes& notes) : path_(std::move(path)), notes_(notes), tables_(notes) {
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(path_, error)) {
      if (!entry.is_directory(error)) files_.push_back(entry.path());
    }
    if (error) throw InputError(fmt::format("{}: cannot list it: {}", path_.string(), error.message()));
    std::ranges::sort(files_);
  }

  /// The file for a name, in any case and with any known extension.
  [[nodiscard]] std::optional<Text> find(std::string_view name) const {
    std::optional<fs::path> found;
    std::optional<fs::path> unknown;
    for (const fs::path& file : files_) {
      fs::path plain = lowercase(file.filename().string());
      if (plain.extension() == ".gz") plain = plain.stem();
      if (plain.stem() != lowercase(name)) continue;
      if (std::ranges::find(extensions, plain.extension().string()) == extensions.end()) {
        unknown = file;
        continue;
      }
      if (found) {
        throw InputError(fmt::format("{}: ambiguous: both {} and {} could be {}; keep one", path_.string(),
                                     found->filename().string(), file.filename().string(), name));
      }
      found = file;
    }
    if (!found && unknown)
      throw InputError(unknown->string() + ": unknown kind of file; save it as .csv, .txt or .mtx");
    return found ? std::optional(read_text(*found)) : std::nullopt;
  }

  [[nodiscard]] Text require(std::string_view name) const {
    if (auto text = find(name)) return std::move(*text);
    throw InputError(fmt::format("{0}: the folder has no file for {1}, such as {1}.csv, {1}.txt or {1}.mtx",
                                 path_.string(), name));
  }

  Matrix matrix(const Text& text) { return tables_.square_matrix(text); }

  RationalVector vector(const Text& text, std::size_t length) { return tables_.vector(text, length); }

 private:
  fs::path path_;
  Notes& notes_;
  TableReader tables_;
  std::vector<fs::path> files_;
};

}  // namespace

ProblemFile read_folder(const fs::path& folder) {
  ProblemFile file;
  Problem& problem = file.problem;
  Folder files(folder, file.notes);
  problem.M = files.matrix(files.require("M"));
  const std::size_t n = problem.M.rows();
  if (const auto text = files.find("N")) problem.N = files.matrix(*text);
  problem.q = files.vector(files.require("q"), n);
  if (const auto text = files.find("x0")) problem.x0 = files.vector(*text, n);
  if (const auto text = files.find("y0")) problem.y0 = files.vector(*text, n);
  if (const auto text = files.find("mu0")) problem.mu0 = files.vector(*text, 1).front();
  return file;
}

}  // namespace hlcp::detail
