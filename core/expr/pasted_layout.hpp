#pragma once

// What the eye takes in before it reads a formula: its lines, its punctuation, and which bars pair up.

#include "core/expr/pasted_marks.hpp"

namespace hlcp::detail::journal {

/// Whether an operand can begin, or end, with that mark. A bar must have its side.
bool begins_operand(const Mark& mark);
bool ends_operand(const Mark& mark);
bool is_relation(const Mark& mark);

/// Joins the lines of a display, and drops the punctuation and a "for all i" that end it. Throws InputError
/// where a break or a wide space might part two formulas.
std::vector<Mark> on_one_line(const Source& source, std::vector<Mark> marks, const NameTest& is_known);

/// Gives each bar its side. Throws InputError unless there is just one way.
void pair_bars(const Source& source, std::vector<Mark>& marks, const NameTest& may_be_vector);

}  // namespace hlcp::detail::journal
