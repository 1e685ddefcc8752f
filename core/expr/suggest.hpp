#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hlcp::detail {

/// "; did you mean 'x'?" for the known word nearest to `word`, or the list of them if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

/// The same for a name in a formula, where one letter can make another quantity. Only a slip of the keyboard
/// gets a guess.
std::string symbol_suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace hlcp::detail
