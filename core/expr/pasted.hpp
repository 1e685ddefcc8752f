#pragma once

// Formulas as people paste them: with Greek letters and mathematical signs, or in LaTeX between dollar signs.
// One is cut into marks, parsed into a tree of what is printed, and then given its meaning by the names of
// its place. Each function throws an InputError that points at a mistake, or that shows both readings where
// there are two.

#include "core/expr/parser.hpp"

namespace hlcp::detail {

/// Whether it needs none of this.
bool is_plain(const Source& source, const Names& names);

/// The same formula, condition or range in the plain notation, at the same place. One that is plain already
/// comes back as it is, and any other is added to `names.pasted`.
Source as_plain(const Source& source, const Names& names);

struct Implication {
  std::optional<Source> premise;
  Source conclusion;
};

/// The same for a condition that may have an arrow.
Implication as_plain_implication(const Source& source, const Names& names);

/// What a pasted formula would mean by a word that a plain one does not know, such as dy for d_s.
std::optional<std::string> meaning_if_pasted(std::string_view word, const Names& names);

/// The plain body of a definition that `is_unread`, where its names are these. Its first use settles that,
/// and a use with another reading is an error.
const Source& read_at_use(const std::string& name, const Definition& definition, Names names);

}  // namespace hlcp::detail
