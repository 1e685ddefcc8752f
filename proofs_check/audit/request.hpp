#pragma once

#include <limits>

#include "core/method/algorithm.hpp"

namespace hlcp::detail {

/// The options of the command `audit`. What is not given comes from a witness's replay object, or else from
/// the method of the claims file.
struct AuditRequest {
  std::string arithmetic = "interval";
  Overrides overrides{};
  std::optional<std::string> eps{}, claims{};
  std::optional<std::size_t> max_iterations{};
  /// The folder for violations.jsonl and the witnesses, or empty.
  std::string out{};
  std::size_t log_limit = std::numeric_limits<std::size_t>::max();
  bool as_printed = false;
  bool sharp = false;
};

}  // namespace hlcp::detail
