#pragma once

// The marks of a formula that was pasted from a paper, in Unicode or in LaTeX between dollar signs.

#include <concepts>
#include <functional>

#include "core/expr/lexer.hpp"

namespace hlcp::detail {

/// A name with each Greek letter spelled out, as formulas read it.
std::string spelled_out(std::string_view name);

bool is_greek_letter(std::string_view name);

/// Throws an InputError that shows both readings.
[[noreturn]] void fail_between(const Source& source, std::size_t offset, std::string_view first,
                               std::string_view second);

namespace journal {

enum class Side { either, opens, closes };

/// Both notations come to the same marks: ≤ and \le to `<=`, and ² to `^`, `{`, `2` and `}`. A command that
/// is not known is a name with its backslash.
struct Mark {
  Token::Kind kind;
  std::string text;
  /// In the source.
  std::size_t offset;
  bool in_latex = false;
  /// Of a bar: what \left, \rvert and their kind say of it, and its size, from 0.
  Side side = Side::either;
  int size = 0;
};

using NameTest = std::function<bool(std::string_view)>;

/// The marks of `source`, closed by one of kind `end`. A run of letters is one name if `is_known` says so,
/// and else may be a name for each letter. Throws InputError, also if it could be either.
std::vector<Mark> marks_of(const Source& source, const NameTest& is_known);

}  // namespace journal
}  // namespace hlcp::detail
