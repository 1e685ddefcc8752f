#pragma once

#include "core/arith/quad.hpp"
#include "core/linear/fixed_point_matrix.hpp"
#include "core/linear/newton_system.hpp"
#include "core/linear/quad_columns.hpp"

namespace hlcp::detail {

template <class T>
concept Extended = std::same_as<T, Quad> || std::same_as<T, WideInterval>;

/// Solves Newton systems beyond double, by refining what `NewtonSystem` gives. Where double cannot factor
/// them it turns to a quad LU. For wide intervals the result is a point near the solution, not an enclosure.
template <Extended T>
class ExtendedSystem {
 public:
  /// The problem must outlive this.
  explicit ExtendedSystem(const Problem& problem);

  bool solve_next(const Equations<T>& equations, Change<T>& change);
  /// sigma - N dy + M dx, in T.
  [[nodiscard]] std::vector<T> residual(std::vector<T> sigma, const std::vector<T>& dx,
                                        std::vector<T> dy) const;
  [[nodiscard]] std::size_t factorizations() const { return system_.factorizations(); }

 private:
  /// `correct` solves the equations that it is given roughly, and says whether it could. `change` brings a
  /// guess, or is empty.
  template <std::predicate<const Equations<T>&, Change<T>&> Correct>
  bool refine(const Equations<T>& equations, Change<T>& change, Correct correct);
  bool refine_from_double(const Equations<T>& equations, Change<T>& change);
  bool refine_from_quad(const Equations<T>& equations, Change<T>& change);

  const Problem& problem_;
  NewtonSystem system_;
  using Stored = std::conditional_t<std::same_as<T, Quad>, QuadColumns, FixedPointMatrix>;
  Stored M_;
  Stored N_;
  bool double_suffices_ = true;
  /// In quad, the earlier solutions give a guess that one correction completes.
  Extrapolator<DoubleDouble, 16> past_a_, past_b_;
  /// The ratio of a second correction to the first, and for how many more systems it is taken on trust.
  double contraction_ = 1;
  std::size_t trusted_for_ = 0;
};

extern template class ExtendedSystem<Quad>;
extern template class ExtendedSystem<WideInterval>;

}  // namespace hlcp::detail
