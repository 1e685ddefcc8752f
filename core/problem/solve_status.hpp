#pragma once

#include <array>
#include <string_view>

#include "hlcp/solve.hpp"

namespace hlcp::detail {

using hlcp::SolveStatus;

inline std::string_view name_of(SolveStatus status) {
  constexpr std::array names{"solved", "infeasible", "unbounded", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace hlcp::detail
