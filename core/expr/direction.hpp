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

/// A formula in one variable, applied to each entry of a vector.
template <Scalar T>
class Componentwise {
 public:
  explicit Componentwise(const Expr& formula, const Expr& variable = Direction::t())
      : variable_(evaluator_.add(variable)),
        // The guard gives a constant formula the length of the argument.
        formula_(evaluator_.add(variables_of({formula}).empty() ? Expr::apply(Op::guard, {formula, variable})
                                                                : formula)) {}

  /// Valid until the next call.
  const std::vector<T>& operator()(const std::vector<T>& values) {
    evaluator_.input(variable_) = values;
    return evaluator_(formula_);
  }

  T at(const T& value) {
    evaluator_.set(variable_, value);
    return evaluator_.scalar(formula_);
  }

 private:
  Evaluator<T> evaluator_;
  typename Evaluator<T>::Slot variable_, formula_;
};

}  // namespace hlcp::detail
