#pragma once

#include "core/linear/algebra.hpp"

namespace hlcp::detail {

/// The row and the column of an entry off the diagonal. It stands for its mirror image too.
using Place = std::pair<std::size_t, std::size_t>;

/// For a status of AMD or CAMD. Throws std::bad_alloc if memory ran out, and std::logic_error for any other
/// error.
void require_ordered(long status);

/// A fill-reducing order of a sparse symmetric matrix, and where the entries of its factor L then lie.
/// Rows and columns are numbered in that order. Dense ones come last, as a border.
struct LdlStructure {
  /// Consecutive columns of L that have the same rows below them. They are stored whole, one after another.
  struct Supernode {
    std::size_t first_column, width;
    /// Where its rows begin in `rows`, its own columns first; and how many there are.
    std::size_t first_row, height;
    std::size_t first_value;
  };

  /// Each place must occur once. The indices in `early` are best eliminated before the others, and are unless
  /// that costs much more.
  LdlStructure(std::size_t n, const std::vector<Place>& places, const std::vector<bool>& early = {});

  /// The index of the matrix at each position.
  Indices order;
  std::vector<Supernode> supernodes;
  Indices supernode_of;
  std::vector<Matrix::Index> rows;
  /// Where each place is stored.
  Indices storage;
  std::size_t values = 0;
  /// The multiplications of one factorization, about.
  double work = 0;
};

}  // namespace hlcp::detail
