#pragma once

#include "core/method/algorithm.hpp"

namespace hlcp::detail {

/// A proximity as a sum over the coordinates. For a radius above 0, and where the term is not negative, delta
/// is at most that radius exactly if Σ term(t) <= level(radius).
struct Separable {
  /// In t, and perhaps n and theta. The values of tau and kappa are in it.
  Expr term;
  /// If the term is its square.
  std::optional<Expr> root{};
  /// In tau, which stands for the radius here.
  Expr level_formula = symbol::tau();
  /// The sum itself, in v and r.
  Expr total{};

  [[nodiscard]] Expr level(const Expr& radius) const {
    return substitute(level_formula, {{symbol::tau(), radius}});
  }
};

/// Empty unless the proximity is a norm or a sum, under positive factors, roots and powers.
std::optional<Separable> separable_form(const Algorithm& algorithm);

/// The domain as inequalities in the t of one coordinate. Empty if it is not of that kind.
std::optional<Condition> domain_in_t(const Algorithm& algorithm);

}  // namespace hlcp::detail
