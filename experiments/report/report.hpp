#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace hlcp::detail {

struct Report {
  std::vector<std::string> conclusion{};
  /// Of the suite, if there is one.
  std::size_t runs = 0;
  std::size_t missing_runs = 0;
  /// Such as "2/3".
  std::vector<std::string> missing_shards{};
  std::size_t undrawn_figures = 0;
};

/// Where `reproduce` keeps the runs of its experiments, under its own folder.
inline constexpr const char* experiments_folder = "experiments";

/// Merges what a folder of `run` or `reproduce` holds into results.csv and report.html, and for `reproduce`
/// errata.tex. Throws InputError.
Report write_report(const std::filesystem::path& folder);

}  // namespace hlcp::detail
