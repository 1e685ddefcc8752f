#pragma once

#include "core/expr/pasted_syntax.hpp"

namespace hlcp::detail::journal {

/// A paper's own symbols, as the table [notation] of a file gives them.
class Notation {
 public:
  /// The symbol is LaTeX or Unicode, and needs no dollar signs. Throws InputError.
  void add(const Source& symbol, const Source& meaning);

  /// Whether some symbol is just that name.
  [[nodiscard]] bool has_name(std::string_view name) const;
  /// Whether some symbol begins with that name.
  [[nodiscard]] bool has_head(std::string_view name) const;

  /// Puts each symbol's meaning in its place, all at once: no meaning is looked up again. A symbol is left
  /// alone if a name in it `is_own` to the formula's place. Throws InputError.
  void apply(const Source& source, Syntax& formula, const std::function<Syntax(const Source&)>& parse,
             const NameTest& is_own, const NameTest& is_known) const;

  struct Symbol {
    std::vector<Syntax> factors;
    Source meaning;
  };

 private:
  /// One with more factors, or more scripts, stands first.
  std::vector<Symbol> symbols_;
};

}  // namespace hlcp::detail::journal
