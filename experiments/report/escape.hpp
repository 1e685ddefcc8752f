#pragma once

// Keeps a user's text as text in each kind of output.

#include <string>
#include <string_view>

namespace hlcp::detail {

std::string escape_html(std::string_view text);
std::string escape_latex(std::string_view text);
/// For a preamble. It tells pdflatex how to set each character of a text that it does not know: a Greek
/// letter or a common sign as itself, and any other as its code.
std::string latex_characters(std::string_view text);
/// A cell of a CSV file. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string escape_csv(std::string_view text);
/// One word of a shell command.
std::string escape_shell(std::string_view text);

std::size_t character_count(std::string_view text);
/// At most that many characters, the last of them an ellipsis if some are left out.
std::string shortened(std::string_view text, std::size_t characters);

}  // namespace hlcp::detail
