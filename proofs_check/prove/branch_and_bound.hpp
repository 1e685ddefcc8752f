#pragma once

#include <functional>

#include "proofs_check/checker/proof.hpp"
#include "proofs_check/checker/statement.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// Gets a point at which an obligation may fail, and says whether it confirmed that.
using Refuter = std::function<bool(const Valuation&)>;

struct SearchResult {
  std::optional<Proof> proof{};
  /// If it is neither proved nor refuted, the region that is left.
  std::string region{};
};

struct SearchLimits {
  Deadline deadline;
  std::size_t boxes = std::numeric_limits<std::size_t>::max();
  bool with_algebra = true;
};

/// Searches for a proof by interval branch and bound. It stops as soon as the refuter accepts a point.
SearchResult branch_and_bound(const Obligation& obligation, const SearchLimits& limits,
                              const Refuter& refuter);

}  // namespace hlcp::detail
