#pragma once

#include <filesystem>
#include <span>

#include "core/io/json.hpp"
#include "core/io/resources.hpp"
#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// A suite with its files found and hashed. Its runs are numbered, and described one at a time, so that
/// nothing grows with their number.
///
/// Each experiment is {"name", "fixed", "axes"}, and may name further "columns" of results.csv. An axis is
/// {"key", "values"} or {"key", "from", "count"}. A run's description is the fixed part and one value of each
/// axis; it holds all that the result depends on.
class Grid {
 public:
  explicit Grid(Json experiments);

  [[nodiscard]] const Json& experiments() const { return experiments_; }
  [[nodiscard]] std::size_t size() const { return ends_.empty() ? 0 : ends_.back(); }
  [[nodiscard]] Json describe(std::size_t run) const;

 private:
  Json experiments_;
  std::vector<std::size_t> ends_;
};

/// Whether a run brackets the largest safe step. Any other is an audit.
bool is_bracket(const Json& description);
/// What a run puts in place of its method's own formulas.
Overrides overrides_of(const Json& description);

struct Suite {
  std::string name;
  std::string sha256;
  /// The folder that the names of its files are relative to.
  std::filesystem::path base;
  Grid grid;
  /// By the hash of their text.
  std::map<std::string, ClaimsFile> claims;
};

/// Throws an InputError that names the line and the column.
Suite parse_suite(const Text& text, const std::filesystem::path& base);
/// A file, or a suite that is built in, such as "complexity". Throws InputError.
Suite load_suite(const std::filesystem::path& path);
Suite load_built_in_suite(const std::string& name);

/// The files of experiments/files.
std::span<const Resource> experiment_resources();

}  // namespace hlcp::detail
