#pragma once

#include <optional>

#include "core/linear/columns.hpp"
#include "core/linear/ldl_structure.hpp"

namespace hlcp::detail {

/// How M + D, for a positive diagonal D, becomes a smaller symmetric matrix.
///
/// A few dense rows and columns are set aside as a border. Of the rest, some rows change their sign. And two
/// indices whose rows and columns are each other's negatives, as the two sides of an equation and the two
/// parts of a free variable are, become one.
struct SymmetricForm {
  /// One index of the symmetric matrix.
  struct Member {
    std::size_t index;
    std::optional<std::size_t> twin;
    double diagonal;
  };

  Indices border;
  std::vector<Member> members;
  /// The rows that change their sign.
  std::vector<bool> negative;
  std::vector<Place> places;
  Doubles entries;
};

/// Nothing if M has no such form.
std::optional<SymmetricForm> symmetric_form(const Columns<double>& M);

}  // namespace hlcp::detail
