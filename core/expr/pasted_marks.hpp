#pragma once

// The marks of a formula that was pasted from a paper, in Unicode or in LaTeX between dollar signs.

#include <concepts>
#include <functional>

#include "core/expr/lexer.hpp"

namespace hlcp::detail {

/// Both notations come to the same marks: ≤ and \le to `<=`, and ² to `^`, `{`, `2` and `}`.
struct Mark {
  Token::Kind kind;
  std::string text;
  /// In the source.
  std::size_t offset;
  bool in_latex = false;
};

/// The marks of `source`, closed by one of kind `end`. In LaTeX a run of letters is one name if `is_known`
/// says so, and else a name for each letter. Throws InputError, also if it could be either.
std::vector<Mark> marks_of(const Source& source, const std::function<bool(std::string_view)>& is_known);

/// A name with each Greek letter spelled out, as formulas read it.
std::string spelled_out(std::string_view name);

/// Throws an InputError that shows both readings.
[[noreturn]] void fail_between(const Source& source, std::size_t offset, std::string_view first,
                               std::string_view second);

}  // namespace hlcp::detail
