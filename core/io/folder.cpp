#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/io/arrays.hpp"
#include "core/io/matrix_market.hpp"
#include "core/io/numpy.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 9> extensions{".txt", ".csv", ".tsv", ".dat", ".mtx",
                                                     ".mm",  ".npy", ".npz", ""};

class Folder {
 public:
  Folder(fs::path path, Notes& notes) : path_(std::move(path)), tables_(notes) {
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(path_, error)) {
      if (!entry.is_directory(error)) files_.push_back(entry.path());
    }
    if (error) throw InputError(fmt::format("{}: cannot list it: {}", path_.string(), error.message()));
    std::ranges::sort(files_);
  }

  /// The file for a name, in any case and with any known extension.
  [[nodiscard]] std::optional<fs::path> find(std::string_view name) const {
    std::optional<fs::path> found;
    std::optional<fs::path> unknown;
    for (const fs::path& file : files_) {
      const fs::path plain = plain_name(file);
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
    return found;
  }

  [[nodiscard]] fs::path require(std::string_view name) const {
    if (auto file = find(name)) return std::move(*file);
    throw InputError(fmt::format("{0}: the folder has no file for {1}, such as {1}.csv, {1}.txt or {1}.mtx",
                                 path_.string(), name));
  }

  Matrix matrix(const fs::path& file) {
    return read(file, [this](const Text& text) { return tables_.square_matrix(text); });
  }

  RationalVector vector(const fs::path& file, std::size_t length) {
    return require_vector(
        read(file, [&](const Text& text) { return as_column(tables_.vector(text, length)); }), file.string());
  }

 private:
  /// A table is what no other format claims.
  template <std::invocable<const Text&> Table>
  static Matrix read(const fs::path& file, Table table) {
    const fs::path extension = plain_name(file).extension();
    if (extension == ".npy") return parse_npy(file.string(), read_bytes(file));
    if (extension == ".npz") return read_sparse_npz(file);
    const Text text = read_text(file);
    return extension == ".mtx" || extension == ".mm" || is_matrix_market(text) ? read_matrix_market(text)
                                                                               : table(text);
  }

  fs::path path_;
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
  if (const auto path = files.find("N")) problem.N = files.matrix(*path);
  problem.q = files.vector(files.require("q"), n);
  if (const auto path = files.find("x0")) problem.x0 = files.vector(*path, n);
  if (const auto path = files.find("y0")) problem.y0 = files.vector(*path, n);
  if (const auto path = files.find("mu0")) {
    const RationalVector values = files.vector(*path, 1);
    if (values.size() != 1) throw InputError(path->string() + ": mu0 must be one number");
    problem.mu0 = values.front();
  }
  return file;
}

}  // namespace hlcp::detail
