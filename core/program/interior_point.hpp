#pragma once

#include "core/program/kkt_system.hpp"
#include "core/program/optimality.hpp"

namespace hlcp::detail {

/// For each column and then each row: 1 if it is at its lower bound, -1 at its upper, and else 0. An equation
/// counts as at its lower bound.
using ActiveSet = std::vector<signed char>;

struct InteriorPointSettings {
  /// Of the factorization alone, at first.
  double regularization;
  /// The weight of |x|²/2 and |y|²/2 in the problem that is followed. It makes the solution unique, and
  /// small.
  double shrinkage = 0;
  /// The least distance of the start from the bounds.
  double reach = 0;
};

/// Mehrotra's predictor-corrector, with Gondzio's corrections, from an infeasible start. Each finite bound
/// has a slack and a multiplier, which are eliminated before the linear algebra.
template <Working T>
class InteriorPoint {
 public:
  /// The arguments must outlive this.
  InteriorPoint(const RoundedProgram<T>& program, const LdlStructure& structure,
                const InteriorPointSettings& settings);

  /// Factors at the present point, and finds the step that aims at the solution. False if that breaks down.
  bool predict();
  /// Then takes a step.
  void correct();

  [[nodiscard]] PrimalDual<T> point() const;
  /// The bounds whose slacks that prediction shrinks more than their multipliers.
  [[nodiscard]] ActiveSet active_set() const;
  /// Factored at the point.
  KktSystem<T>& system() { return system_; }

  /// The mean product of a slack and its multiplier.
  [[nodiscard]] double mu() const { return mu_; }
  /// The sum of those products, against the terms of the objective.
  [[nodiscard]] double relative_gap() const;
  /// The share of the first residuals that is left.
  [[nodiscard]] double remaining() const { return std::max(remaining_.primal, remaining_.dual); }

 private:
  /// One finite bound of the value at `index`. Its slack is side*(value - bound) - excess.
  struct Pair {
    std::size_t index;
    int side;
    T slack{}, multiplier{}, excess{};
  };

  struct Direction {
    std::vector<T> values{}, y{}, slacks{}, multipliers{};
  };

  struct Lengths {
    double primal = 1, dual = 1;
  };

  [[nodiscard]] bool is_equation(std::size_t k) const { return program_.bounds[k].is_point; }
  [[nodiscard]] T distance(const Pair& pair) const;
  [[nodiscard]] bool is_penalty(std::size_t k) const;
  void start();
  void place_pairs(const std::vector<T>& pressures);
  void set_residuals();
  /// For each value, what is left of its dual equation once its slacks and multipliers are eliminated.
  [[nodiscard]] std::vector<T> pushes(const std::vector<T>& changes) const;
  [[nodiscard]] std::vector<T> right_side(std::vector<T> push) const;
  /// The Newton step that changes each product by that much, and removes all residuals.
  Direction direction(const std::vector<T>& changes, int refinements);
  [[nodiscard]] Lengths longest(const Direction& direction) const;
  [[nodiscard]] T product_after(const Direction& direction, const Lengths& lengths, std::size_t p) const;
  void lengthen(Direction& step, std::vector<T> changes, double target);
  void move(const Direction& step, const Lengths& lengths);

  const RoundedProgram<T>& program_;
  InteriorPointSettings settings_;
  KktSystem<T> system_;
  int corrections_;
  /// x, and then the value that each row is to have.
  std::vector<T> values_, y_;
  std::vector<Pair> pairs_;
  /// For each value: its dual residual, and the sum of multiplier/slack over its bounds.
  std::vector<T> dual_residuals_, weights_, row_residuals_;
  Direction predictor_;
  double mu_ = 0;
  Lengths remaining_;
};

}  // namespace hlcp::detail
