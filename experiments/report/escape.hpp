#pragma once

// Keeps a user's text as text in each kind of output.

#include <string>
#include <string_view>

namespace hlcp::detail {

std::string escape_html(std::string_view text);
std::string escape_latex(std::string_view text);
/// A cell of a CSV file. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string escape_csv(std::string_view text);
/// One word of a shell command.
std::string escape_shell(std::string_view text);

}  // namespace hlcp::detail
