#pragma once

// Formulas as people paste them: with Greek letters and mathematical signs, or in LaTeX between dollar signs.

#include "core/expr/parser.hpp"

namespace hlcp::detail {

/// The same formula, condition or range in the plain notation, at the same place. One that is plain already
/// comes back as it is, and any other is added to `names.pasted`. Throws an InputError that points at a
/// mistake, or that shows both readings where there are two.
Source as_plain(const Source& source, const Names& names);

}  // namespace hlcp::detail
