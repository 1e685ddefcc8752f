#pragma once

#include "experiments/suites/suite.hpp"

namespace hlcp::detail {

/// The version, compiler and flags of this program.
Json provenance();

/// The folder of a suite's results. Each run has a file of its own, named by the hash of its description
/// and put in place whole. So processes need no locks, and no result can pass for that of another run.
class Store {
 public:
  explicit Store(std::filesystem::path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] bool holds_suite() const;

  /// Records what the folder is for. If that changes, what was merged from the old suite goes.
  void write_manifest(const Suite& suite, std::size_t shards) const;
  /// Throws InputError.
  [[nodiscard]] Json read_manifest() const;

  /// Empty if there is none, or if it is damaged.
  [[nodiscard]] std::optional<Json> read(const Json& description) const;
  void write(const Json& description, const Json& result) const;
  /// Where a run's violations and witnesses go.
  [[nodiscard]] std::filesystem::path log_folder(const Json& description) const;
  /// Where a run's certificate and witness go, within the folder.
  static std::filesystem::path proof_folder(const Json& description);

 private:
  [[nodiscard]] std::filesystem::path path_of(const Json& description) const;

  std::filesystem::path folder_;
};

/// One of our own JSON documents. Throws InputError.
Json read_document(const std::filesystem::path& path);

}  // namespace hlcp::detail
