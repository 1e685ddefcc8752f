#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/arith/interval_kernels.hpp"
#include "core/arith/scalar.hpp"
#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// Evaluates expressions over scalars and vectors. Shared parts are computed once, and only on demand.
///
/// A value that may be undefined is invalid (NaN in floating point). One that is certainly undefined,
/// on every member of its arguments, also has a `fault`. T is double, Quad, Interval, WideInterval or Exact.
template <Scalar T>
class Evaluator {
 public:
  using Slot = std::size_t;
  using Values = std::vector<T>;

  /// Registers an expression. References that `operator()` gave before are void after this.
  Slot add(const Expr& expression);

  /// The slot of an expression, if something registered uses it.
  [[nodiscard]] std::optional<Slot> find(const Expr& expression) const {
    const auto found = slots_.find(expression);
    return found == slots_.end() ? std::nullopt : std::optional(found->second);
  }

  /// The storage of a variable, to be filled before the next evaluation.
  Values& input(Slot variable, const char* fault = nullptr) {
    ++epoch_;
    cells_[variable].fault = fault;
    return cells_[variable].values;
  }

  void set(Slot variable, const T& value) { input(variable).assign(1, value); }

  const Values& operator()(Slot slot) {
    Cell& cell = cells_[slot];
    if (cell.op == Op::number || cell.op == Op::variable) {
      if (cell.values.empty()) throw std::logic_error("no value for " + cell.expression.name());
    } else if (cell.epoch != epoch_ && !(cell.constant && cell.epoch != 0)) {
      compute(cell);
      cell.epoch = epoch_;
    }
    return cell.values;
  }

  const T& scalar(Slot slot) { return (*this)(slot).front(); }

  /// Why the value is certainly undefined, or null.
  const char* fault(Slot slot) {
    (*this)(slot);
    return cells_[slot].fault;
  }

 private:
  struct Cell {
    Expr expression;
    Op op;
    Slot first = 0;
    Slot second = 0;
    bool constant = false;
    std::optional<long> exponent{};
    std::uint64_t epoch = 0;
    Values values{};
    const char* fault = nullptr;
  };

  template <std::invocable<const T&, const T&> Function>
  void map(Cell& cell, Function function);
  template <Operation operation>
  void map_at_once(Cell& cell);
  template <Operation operation>
  void reduce(Cell& cell);
  void compute(Cell& cell);

  std::vector<Cell> cells_;
  std::map<Expr, Slot> slots_;
  std::uint64_t epoch_ = 1;
};

/// The value of a scalar expression at one point.
template <Scalar T>
T evaluate(const Expr& expression, const std::map<std::string, T>& point = {}) {
  Evaluator<T> evaluator;
  const auto slot = evaluator.add(expression);
  for (const auto& [name, value] : point) evaluator.set(evaluator.add(Expr::variable(name)), value);
  return evaluator.scalar(slot);
}

template <Scalar T>
Truth compare(const T& left, Relation relation, const T& right) {
  if (relation == Relation::less) return less(left, right);
  if (relation == Relation::less_equal) return less_equal(left, right);
  return both(less_equal(left, right), less_equal(right, left));
}

}  // namespace hlcp::detail
