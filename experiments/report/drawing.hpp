#pragma once

#include <optional>
#include <string>

namespace hlcp::detail {

/// Gives a script to a program that prints SVG, and returns the <svg> element. Empty if the program is
/// missing, fails or takes over a minute. `command` goes to a shell, so it must hold no text of a user's.
std::optional<std::string> draw_with(const char* command, const std::string& script);

}  // namespace hlcp::detail
