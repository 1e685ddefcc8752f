#pragma once

#include <array>
#include <string>
#include <string_view>

#include "hlcp/prove.hpp"

namespace hlcp::detail {

using hlcp::Decision;
using hlcp::Evidence;
using hlcp::Verdict;

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array names{"proved", "refuted", "undecided", "checked"};
  return names.at(static_cast<std::size_t>(verdict));
}

inline std::string_view name_of(Evidence evidence) {
  return evidence == Evidence::certificate ? "certificate" : "solvers";
}

/// Whether it is proved only because nothing meets its assumptions.
inline bool is_vacuous(const Decision& decision) { return decision.detail.starts_with("vacuous"); }

/// Empty unless the claim is proved.
inline std::string evidence_text(const Decision& decision) {
  return decision.evidence ? std::string(name_of(*decision.evidence)) : "";
}

}  // namespace hlcp::detail
