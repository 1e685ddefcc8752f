#pragma once

#include <filesystem>

#include "proofs_check/coq/export.hpp"

namespace hlcp::detail {

struct Ledger;

/// Where `reproduce --coq` puts the project, in its own folder.
inline constexpr const char* coq_folder = "coq";

/// What Coq made of a ledger.
struct CoqCheck {
  /// One for each entry, in their order.
  std::vector<coq::Outcome> claims;
  /// Those of the theorem on the longer step.
  std::vector<coq::Outcome> safe_step;
  /// Whether it accepted all that was exported.
  bool is_built;

  [[nodiscard]] bool accepted_safe_step() const {
    return !safe_step.empty() && std::ranges::all_of(safe_step, &coq::Outcome::is_checked);
  }
};

/// Writes the project to `folder`, and builds it.
CoqCheck check_in_coq(const Ledger& ledger, const std::filesystem::path& folder);

}  // namespace hlcp::detail
