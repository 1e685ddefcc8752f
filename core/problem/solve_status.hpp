#pragma once

#include <array>
#include <string_view>

namespace hlcp::detail {

enum class SolveStatus { solved, infeasible, unbounded, failed };

inline std::string_view name_of(SolveStatus status) {
  constexpr std::array names{"solved", "infeasible", "unbounded", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace hlcp::detail
