#pragma once

#include <limits>
#include <map>
#include <mutex>

#include "core/io/atomic_file.hpp"
#include "core/io/file_names.hpp"
#include "proofs_check/audit/auditor.hpp"

namespace hlcp::detail {

/// Writes violations.jsonl, a line a violation, and the witnesses beside it.
class ViolationLog {
 public:
  /// `limit` bounds the lines for one claim in one run.
  explicit ViolationLog(const std::filesystem::path& folder,
                        std::size_t limit = std::numeric_limits<std::size_t>::max());

  /// The violations of one run. They share one witness a claim.
  class Run {
   public:
    /// `label` names the run in the log and in the names of its witnesses. The arguments must outlive this.
    Run(ViolationLog& log, std::string label, const Setup& setup, const ClaimsFile& file);

    void add(const Violation& violation);
    /// The witness of a claim, or an empty path.
    [[nodiscard]] std::filesystem::path witness(const std::string& id) const;

   private:
    struct Logged {
      std::filesystem::path witness;
      std::size_t k = 0;
      std::size_t lines = 0;
    };

    ViolationLog& log_;
    std::string label_;
    const Setup& setup_;
    const ClaimsFile& file_;
    bool within_assumptions_;
    std::map<std::string, Logged> claims_;
  };

  static std::filesystem::path path_in(const std::filesystem::path& folder) {
    return std::filesystem::absolute(folder).lexically_normal() / "violations.jsonl";
  }
  void commit() { lines_.commit(); }

  /// A path under witnesses/ that nothing else in this log uses.
  std::filesystem::path new_witness_path(const std::string& name);

 private:
  std::filesystem::path folder_;
  std::size_t limit_;
  std::mutex mutex_;
  AtomicFile lines_;
  FileNames names_;
};

}  // namespace hlcp::detail
