#pragma once

#include <algorithm>

namespace hlcp::detail {

/// The answer to a comparison that an enclosure may leave open.
enum class Truth { no, maybe, yes };

constexpr Truth truth(bool certainly, bool certainly_not) {
  if (certainly) return Truth::yes;
  return certainly_not ? Truth::no : Truth::maybe;
}

constexpr Truth both(Truth a, Truth b) { return std::min(a, b); }

}  // namespace hlcp::detail
