#pragma once

// Eliminates one variable after another from the facts of a branch.
//
// The one tool is division: c^k f = Q g + R, with c the leading coefficient of g. Once the signs of c and Q
// are settled, those of f and g may give that of R, whose degree is lower. Between linear facts this is the
// method of Fourier and Motzkin. It also eliminates square roots and other quadratics; past degree 2 it may
// lose what a proof needs.

#include <cstdint>
#include <variant>

#include "proofs_check/prove/algebra/branch.hpp"

namespace hlcp::detail {

struct Advanced {};
struct Stuck {};
/// What one step came to. After a split the step is to be tried again in each case.
using Progress = std::variant<Advanced, Stuck, Split>;

/// How far the elimination has come in one branch.
class Elimination {
 public:
  /// Each variant but 0 disturbs the order of the variables in its own way.
  explicit Elimination(std::uint64_t variant) : variant_(variant) {}

  /// Substitutes an equation that is linear in some variable, or lowers degrees by another.
  Progress use_equations(Branch& branch);
  /// The branch must have no products, and no contradiction among its facts in one variable.
  Progress step(Branch& branch);

  [[nodiscard]] bool between_variables() const { return !variable_; }

 private:
  [[nodiscard]] std::optional<std::size_t> choose_variable(Branch& branch) const;
  Progress choose_pivot(Branch& branch);

  std::uint64_t variant_;
  std::optional<std::size_t> variable_;
  /// The fact of the highest degree, which is given up once it was divided by each partner.
  std::optional<TermId> pivot_;
  std::vector<TermId> partners_;
};

}  // namespace hlcp::detail
