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
inline bool is_vacuous(const Decision& decision) { return decision.vacuous == true; }

/// Whether it is proved, and it is not known whether anything meets its assumptions.
inline bool may_be_vacuous(const Decision& decision) {
  return decision.verdict == Verdict::proved && !decision.vacuous.has_value();
}

/// Such as "n = 4, x0 = 1, on the problem y = x".
inline std::string example_text(const Assignment& example) {
  std::string text;
  for (const auto& [name, value] : example) {
    const bool is_equation = name == "problem" && value.find('=') != std::string::npos;
    text.append(text.empty() ? "" : ", ")
        .append(is_equation ? "on the problem " : name + " = ")
        .append(value);
  }
  return text;
}

/// Empty unless the claim is proved.
inline std::string evidence_text(const Decision& decision) {
  return decision.evidence ? std::string(name_of(*decision.evidence)) : "";
}

}  // namespace hlcp::detail
