#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hlcp::detail {

/// "; did you mean 'x'?" for the known word nearest to `word`, or the list of them if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace hlcp::detail
