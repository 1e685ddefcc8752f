#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/expr/parser.hpp"

namespace hlcp::detail {

inline constexpr std::size_t readable_width = 100;

/// To standard error.
void warn(std::string_view message);
void print_json(const nlohmann::ordered_json& document);
/// Aligned columns; the first row is the heading.
void print_table(const std::vector<std::vector<std::string>>& rows);
/// One row in columns of those widths, and then a last cell that is broken into lines at that `width`.
void print_row(const std::vector<std::string>& cells, const std::vector<std::size_t>& widths,
               std::size_t width);
/// Broken into lines of a readable length.
void print_paragraph(std::string_view text, std::string_view indent = "", std::size_t width = readable_width);
/// Of the terminal that standard output goes to. Empty for a pipe or a file.
std::optional<std::size_t> terminal_width();
/// How each pasted formula was read, and a blank line if there is one.
void print_pasted(const std::vector<Pasted>& formulas);

}  // namespace hlcp::detail
