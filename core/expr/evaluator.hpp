#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/arith/integer_power.hpp"
#include "core/arith/scalar.hpp"
#include "core/expr/expression.hpp"

namespace hlcp::detail {

/// Evaluates expressions over scalars and vectors. Shared parts are computed once, and only on demand.
///
/// A value that may be undefined is invalid (NaN in floating point). One that is certainly undefined,
/// on every member of its arguments, also has a `fault`.
template <Scalar T>
class Evaluator {
 public:
  using Slot = std::size_t;
  using Values = std::vector<T>;

  /// Registers an expression. References that `operator()` gave before are void after this.
  Slot add(const Expr& expression) {
    if (const auto found = slots_.find(expression); found != slots_.end()) return found->second;
    Cell cell{.expression = expression, .op = expression.op()};
    if (!expression.arguments().empty()) {
      cell.first = add(expression.arguments().front());
      cell.second = add(expression.arguments().back());
      cell.constant = cells_[cell.first].constant && cells_[cell.second].constant;
      if (cell.op == Op::power && expression[1].is_integer() &&
          expression[1].value().get_num().fits_sint_p()) {
        cell.exponent = expression[1].value().get_num().get_si();
      }
    } else if (expression.is_number()) {
      cell.values = {convert<T>(expression.value())};
      cell.constant = true;
    }
    cells_.push_back(std::move(cell));
    return slots_[expression] = cells_.size() - 1;
  }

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

  static bool is_zero(const T& a) { return both(less_equal(a, T(0.0)), less_equal(T(0.0), a)) == Truth::yes; }
  static bool is_negative(const T& a) { return less(a, T(0.0)) == Truth::yes; }

  static const char* fault_of(Op op, const T& a, const T& b) {
    if (op == Op::divide && is_zero(b)) return "division by zero";
    if (op == Op::sqrt && is_negative(a)) return "the root of a negative number";
    if (op == Op::log && less_equal(a, T(0.0)) == Truth::yes)
      return "the logarithm of a number that is not positive";
    if (op == Op::power && is_zero(a) && is_negative(b)) return "zero to a negative power";
    if (op == Op::power && is_negative(a) && less(b, ceil(b)) == Truth::yes &&
        less(ceil(b) - T(1.0), b) == Truth::yes) {
      return "a fractional power of a negative number";
    }
    return nullptr;
  }

  template <std::invocable<const T&, const T&> Operation>
  void map(Cell& cell, Operation operation) {
    const Values& a = cells_[cell.first].values;
    const Values& b = cells_[cell.second].values;
    const std::size_t a_stride = a.size() == 1 ? 0 : 1;
    const std::size_t b_stride = b.size() == 1 ? 0 : 1;
    cell.values.resize(std::max(a.size(), b.size()));
    for (std::size_t i = 0; i < cell.values.size(); ++i) {
      cell.values[i] = operation(a[i * a_stride], b[i * b_stride]);
      if (defined(cell.values[i])) continue;
      if (cell.fault == nullptr) cell.fault = fault_of(cell.op, a[i * a_stride], b[i * b_stride]);
      cell.values[i] = T(not_a_number);
    }
  }

  template <std::invocable<const T&, const T&> Operation>
  void reduce(Cell& cell, Operation operation) {
    const Values& a = cells_[cell.first].values;
    T result = a.front();
    for (const T& entry : std::span(a).subspan(1)) result = operation(result, entry);
    cell.values.assign(1, result);
  }

  void compute(Cell& cell) {
    using A = const T&;
    const char* const first_fault = fault(cell.first);
    const char* const second_fault = fault(cell.second);
    cell.fault = first_fault != nullptr ? first_fault : second_fault;
    if (const auto exponent = cell.exponent)
      return map(cell, [&](A a, A) { return integer_power(a, *exponent); });
    switch (cell.op) {
      case Op::add:
        return map(cell, [](A a, A b) { return a + b; });
      case Op::subtract:
        return map(cell, [](A a, A b) { return a - b; });
      case Op::multiply:
        return map(cell, [](A a, A b) { return a * b; });
      case Op::divide:
        return map(cell, [](A a, A b) { return a / b; });
      case Op::power:
        return map(cell, [](A a, A b) { return pow(a, b); });
      case Op::min:
        return map(cell, [](A a, A b) { return min(a, b); });
      case Op::max:
        return map(cell, [](A a, A b) { return max(a, b); });
      case Op::guard:
        return map(cell, [](A a, A b) { return defined(b) ? a : b; });
      case Op::negate:
        return map(cell, [](A a, A) { return -a; });
      case Op::sqrt:
        return map(cell, [](A a, A) { return sqrt(a); });
      case Op::exp:
        return map(cell, [](A a, A) { return exp(a); });
      case Op::log:
        return map(cell, [](A a, A) { return log(a); });
      case Op::abs:
        return map(cell, [](A a, A) { return abs(a); });
      case Op::ceil:
        return map(cell, [](A a, A) { return ceil(a); });
      case Op::smallest:
        return reduce(cell, [](A a, A b) { return min(a, b); });
      case Op::largest:
        return reduce(cell, [](A a, A b) { return max(a, b); });
      case Op::sum:
        return reduce(cell, [](A a, A b) { return a + b; });
      case Op::norm:
        return cell.values.assign(1, norm(cells_[cell.first].values));
      case Op::number:
      case Op::variable:
        return;
    }
  }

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
