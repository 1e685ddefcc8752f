#pragma once

#include "core/arith/working.hpp"
#include "core/linear/ldl_structure.hpp"

namespace hlcp::detail {

/// L D L' of a sparse symmetric quasi-definite matrix: one with a positive and a negative definite block on
/// its diagonal. Such a matrix has that factorization in every order, so nothing is pivoted. Only the
/// diagonal may change between factorizations.
template <Working T>
class Ldl {
 public:
  /// `entries` belong to the places of the structure, which must outlive this. `negative` marks the second
  /// block.
  Ldl(const LdlStructure& structure, std::vector<T> entries, std::vector<bool> negative);

  /// A pivot that cancellation has destroyed, as that of a dependent row, is replaced by a safe one; the
  /// solution must then be refined. False if a number is not finite.
  bool factor(const std::vector<T>& diagonal);
  /// Overwrites b with the solution.
  void solve(std::vector<T>& b);

 private:
  using Supernode = LdlStructure::Supernode;

  /// Sets `product_` to rows `from` and below of the first `columns` of L D L' in that supernode, for the
  /// column that row `from` stands for.
  void form_update(const Supernode& node, std::size_t from, std::size_t columns);
  /// Takes in the update of an earlier supernode, whose rows in `target` begin at `from`. Returns where they
  /// end.
  std::size_t update(const Supernode& target, const Supernode& source, std::size_t from);
  bool factor_panel(const Supernode& node);

  const LdlStructure& structure_;
  std::vector<T> entries_;
  std::vector<bool> negative_;
  std::vector<T> values_, pivots_, product_;
  /// The sum of the sizes of all that went into each pivot.
  std::vector<double> pivot_terms_;
  /// The place of each row in the supernode at hand.
  Indices local_;
};

}  // namespace hlcp::detail
