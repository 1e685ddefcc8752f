#pragma once

#include "core/expr/derivative.hpp"
#include "core/expr/evaluator.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/checker/box.hpp"
#include "proofs_check/checker/signs.hpp"

namespace hlcp::detail {

/// The signs of the members of an enclosure; all three if it is invalid.
template <Enclosure I>
Signs signs_in(const I& value) {
  const I zero(0.0);
  if (less(zero, value) == Truth::yes) return sign::positive;
  if (less(value, zero) == Truth::yes) return sign::negative;
  return (less_equal(zero, value) == Truth::yes ? sign::nonnegative : sign::any) &
         (less_equal(value, zero) == Truth::yes ? sign::nonpositive : sign::any);
}

/// Partial derivatives, each found once.
class Derivatives {
 public:
  explicit Derivatives(const std::vector<std::string>& names) {
    for (const std::string& name : names) variables_.push_back(Expr::variable(name));
  }

  [[nodiscard]] const std::vector<Expr>& variables() const { return variables_; }

  /// Empty if there is none, or if it is too deep to be of use.
  const std::optional<Expr>& operator()(const Expr& g, std::size_t variable) {
    const auto [entry, is_new] = known_.try_emplace({g, variable});
    try {
      if (is_new && g.depth() < 400) entry->second = derivative(g, variables_[variable]);
    } catch (const InputError&) {
      entry->second.reset();
    }
    return entry->second;
  }

 private:
  std::vector<Expr> variables_;
  std::map<std::pair<Expr, std::size_t>, std::optional<Expr>> known_;
};

/// Evaluates formulas over the closure of one box at a time.
template <Enclosure I>
class BoxEvaluator {
 public:
  explicit BoxEvaluator(const std::vector<Expr>& variables) {
    for (const Expr& variable : variables) slots_.push_back(evaluator_.add(variable));
  }

  void set(std::size_t variable, const I& value) { evaluator_.set(slots_[variable], value); }

  void set(const Box& box) {
    for (std::size_t i = 0; i < box.size(); ++i) set(i, convert<I>(box[i].closure()));
  }

  I operator()(const Expr& g) { return evaluator_.scalar(evaluator_.add(g)); }

 private:
  Evaluator<I> evaluator_;
  std::vector<std::size_t> slots_;
};

/// Encloses the range of formulas over a box.
template <Enclosure I>
class RangeForms {
 public:
  explicit RangeForms(Derivatives& derivatives)
      : derivatives_(derivatives), over_box(derivatives.variables()), at_centre(derivatives.variables()) {}

  /// The closure of the box must hold `point`, which is the centre of the forms.
  void set(const Box& box, const std::vector<Rational>& point) {
    over_box.set(box);
    offsets_.clear();
    for (std::size_t i = 0; i < box.size(); ++i) {
      const I centre = convert<I>(point[i]);
      at_centre.set(i, centre);
      if (!box[i].is_point()) offsets_.emplace_back(i, convert<I>(box[i].closure()) - centre);
    }
  }

  /// A Taylor form of that order in Horner's shape: g(box) lies in g(c) + Σ ∂g(box)(box - c), by the mean
  /// value theorem, and each ∂g(box) is enclosed in the same way. Invalid unless g is defined on the box.
  I operator()(const Expr& g, int order) {
    I natural = over_box(g);
    if (order == 0 || !defined(natural)) return natural;
    I sum = at_centre(g);
    for (const auto& [variable, offset] : offsets_) {
      const auto& slope = derivatives_(g, variable);
      if (!slope) return natural;
      sum = sum + (*this)(*slope, order - 1) * offset;
    }
    return defined(sum) ? intersect(natural, sum) : natural;
  }

 private:
  Derivatives& derivatives_;
  std::vector<std::pair<std::size_t, I>> offsets_;

 public:
  BoxEvaluator<I> over_box, at_centre;
};

}  // namespace hlcp::detail
