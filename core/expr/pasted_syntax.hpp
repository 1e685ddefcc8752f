#pragma once

// A pasted formula as it is printed. The tree says what stands where, and nothing of what a name means: f(t)
// and a(t + 1) are both a name with a bracket beside it.

#include <span>

#include "core/expr/pasted_marks.hpp"

namespace hlcp::detail::journal {

struct Syntax {
  enum class Kind {
    number,
    name,
    /// Chains, joined by "and", "," or "⇒".
    list,
    /// Sums, joined by relations.
    chain,
    /// Terms, joined by "+" or "-".
    sum,
    /// Factors and prefixes, joined by "*", "·", "/" or nothing.
    term,
    /// "+", "-" or "√", before the factors that follow it in a term.
    prefix,
    /// A base, and then its labels, superscript and primes.
    scripted,
    /// A subscript, or a sign in place of a superscript. That of a logarithm has the base as its part.
    label,
    superscript,
    prime,
    /// Its text is its two brackets, such as "(]" or "‖‖". Its members are joined by "," or ";".
    fence,
    /// Braces, which do not show in print.
    group,
    fraction,
    /// The radicand, and the degree if there is one.
    root,
  };

  Kind kind;
  std::string text{};
  std::vector<Syntax> parts{};
  /// In the source.
  std::size_t offset = 0;
  /// The sign between this and the part before it.
  std::string join{};
  /// Of a superscript: whether it follows a caret outside LaTeX, as in a plain formula.
  bool is_plain = false;

  [[nodiscard]] const Syntax& base() const { return kind == Kind::scripted ? parts.front() : *this; }
  [[nodiscard]] std::span<const Syntax> scripts() const {
    return kind == Kind::scripted ? std::span(parts).subspan(1) : std::span<const Syntax>();
  }
  /// The parts if it is of that kind, and else itself alone.
  [[nodiscard]] std::span<const Syntax> parts_as(Kind wanted) const {
    return kind == wanted ? std::span(parts) : std::span(this, 1);
  }
  [[nodiscard]] bool is_name(std::string_view name) const { return kind == Kind::name && text == name; }
  [[nodiscard]] bool is_bracket() const {
    return kind == Kind::fence && (text == "()" || text == "[]" || text == "❴❵");
  }
  /// Whether the test holds of this or of some node below it.
  [[nodiscard]] bool has(const std::function<bool(const Syntax&)>& test) const;
};

/// The brackets of a fence that holds what a symbol of a file's notation stands for.
inline constexpr const char* given_fence = "«»";

/// Whether the two print alike, whatever joins them to what stands before.
bool prints_alike(const Syntax& a, const Syntax& b);

/// The two tests only settle how letters and bars are grouped. Throws InputError.
Syntax parse_pasted(const Source& source, const NameTest& is_known, const NameTest& may_be_vector);

}  // namespace hlcp::detail::journal
