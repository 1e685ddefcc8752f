#pragma once

#include <string>

#include "core/expr/evaluator.hpp"

namespace hlcp::detail {

/// The search direction that a function phi(t) gives, where t = xy/mu = v².
class Direction {
 public:
  /// Throws InputError unless the text is a formula in t with phi'(1) > 0.
  explicit Direction(const std::string& text, const std::string& origin = "--direction");

  static Expr t() { return Expr::variable("t"); }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const Expr& phi() const { return phi_; }
  [[nodiscard]] const Expr& phi_prime() const { return phi_prime_; }
  /// w(t) = v p = (phi(1) - phi(t))/phi'(t), so that y Δx + x Δy = mu w.
  [[nodiscard]] const Expr& w() const { return w_; }
  [[nodiscard]] Expr w_prime() const;

 private:
  std::string text_;
  Expr phi_, phi_prime_, w_;
};

/// A formula in t, applied to each entry of a vector.
template <Scalar T>
class Componentwise {
 public:
  explicit Componentwise(const Expr& formula)
      : t_(evaluator_.add(Direction::t())),
        // The guard gives a constant formula the length of t.
        formula_(evaluator_.add(Expr::apply(Op::guard, {formula, Direction::t()}))) {}

  /// Valid until the next call.
  const std::vector<T>& operator()(const std::vector<T>& t) {
    evaluator_.input(t_) = t;
    return evaluator_(formula_);
  }

 private:
  Evaluator<T> evaluator_;
  typename Evaluator<T>::Slot t_, formula_;
};

}  // namespace hlcp::detail
