#include "core/expr/evaluator.hpp"

#include <span>

#include "core/arith/entrywise.hpp"
#include "core/arith/integer_power.hpp"
#include "core/arith/quad.hpp"

namespace hlcp::detail {
namespace {

/// A power of a root is then only a few units of the last place wider than it could be.
bool is_small_fraction(const Expr& exponent) {
  return exponent.is_number() && exponent.value().get_den() <= 100 && abs(exponent.value().get_num()) <= 100;
}

template <Scalar T>
bool is_zero(const T& a) {
  return both(less_equal(a, T(0.0)), less_equal(T(0.0), a)) == Truth::yes;
}

template <Scalar T>
bool is_negative(const T& a) {
  return less(a, T(0.0)) == Truth::yes;
}

template <Scalar T>
const char* fault_of(Op op, const T& a, const T& b) {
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

}  // namespace

template <Scalar T>
typename Evaluator<T>::Slot Evaluator<T>::add(const Expr& expression) {
  if (const auto found = slots_.find(expression); found != slots_.end()) return found->second;
  Cell cell{.expression = expression, .op = expression.op()};
  if (!expression.arguments().empty()) {
    cell.first = add(expression.arguments().front());
    cell.second = add(expression.arguments().back());
    cell.constant = cells_[cell.first].constant && cells_[cell.second].constant;
    if (cell.op == Op::power && expression[1].is_integer() && expression[1].value().get_num().fits_sint_p()) {
      cell.exponent = expression[1].value().get_num().get_si();
    }
  } else if (expression.is_number()) {
    cell.values = {convert<T>(expression.value())};
    cell.constant = true;
  }
  cells_.push_back(std::move(cell));
  return slots_[expression] = cells_.size() - 1;
}

template <Scalar T>
template <std::invocable<const T&, const T&> Function>
void Evaluator<T>::map(Cell& cell, Function function) {
  const Values& a = cells_[cell.first].values;
  const Values& b = cells_[cell.second].values;
  const std::size_t a_stride = a.size() == 1 ? 0 : 1;
  const std::size_t b_stride = b.size() == 1 ? 0 : 1;
  cell.values.resize(std::max(a.size(), b.size()));
  for (std::size_t i = 0; i < cell.values.size(); ++i) {
    cell.values[i] = function(a[i * a_stride], b[i * b_stride]);
    if (defined(cell.values[i])) continue;
    if (cell.fault == nullptr) cell.fault = fault_of(cell.op, a[i * a_stride], b[i * b_stride]);
    cell.values[i] = T(not_a_number);
  }
}

template <Scalar T>
template <Operation operation>
void Evaluator<T>::map_at_once(Cell& cell) {
  if constexpr (std::same_as<T, Interval> || std::same_as<T, double>) {
    const Values& a = cells_[cell.first].values;
    const Values& b = operation >= Operation::negate ? a : cells_[cell.second].values;
    cell.values.resize(std::max(a.size(), b.size()));
    if (apply_entrywise<operation, T>(a, b, cell.values)) return;
  }
  map(cell, perform<operation, T>);
}

template <Scalar T>
template <Operation operation>
void Evaluator<T>::reduce(Cell& cell) {
  const Values& a = cells_[cell.first].values;
  if constexpr (std::same_as<T, Interval>) return cell.values.assign(1, fold<operation>(a));
  T result = a.front();
  for (const T& entry : std::span(a).subspan(1)) result = perform<operation>(result, entry);
  cell.values.assign(1, result);
}

template <Scalar T>
void Evaluator<T>::compute(Cell& cell) {
  using A = const T&;
  const char* const first_fault = fault(cell.first);
  const char* const second_fault = fault(cell.second);
  cell.fault = first_fault != nullptr ? first_fault : second_fault;
  if (cell.exponent == 2) return map_at_once<Operation::sqr>(cell);
  if (const auto exponent = cell.exponent)
    return map(cell, [&](A a, A) { return integer_power(a, *exponent); });
  if constexpr (std::same_as<T, Interval>) {
    if (cell.op == Op::power && is_small_fraction(cell.expression[1])) {
      const Rational& exponent = cell.expression[1].value();
      return map(cell, [&](A a, A) {
        return integer_power(root(a, exponent.get_den().get_si()), exponent.get_num().get_si());
      });
    }
  }
  switch (cell.op) {
    case Op::add:
      return map_at_once<Operation::add>(cell);
    case Op::subtract:
      return map_at_once<Operation::subtract>(cell);
    case Op::multiply:
      return map_at_once<Operation::multiply>(cell);
    case Op::divide:
      return map_at_once<Operation::divide>(cell);
    case Op::power:
      return map(cell, [](A a, A b) { return pow(a, b); });
    case Op::min:
      return map_at_once<Operation::min>(cell);
    case Op::max:
      return map_at_once<Operation::max>(cell);
    case Op::guard:
      return map(cell, [](A a, A b) { return defined(b) ? a : b; });
    case Op::negate:
      return map_at_once<Operation::negate>(cell);
    case Op::sqrt:
      return map_at_once<Operation::sqrt>(cell);
    case Op::exp:
      return map(cell, [](A a, A) { return exp(a); });
    case Op::log:
      return map(cell, [](A a, A) { return log(a); });
    case Op::abs:
      return map_at_once<Operation::abs>(cell);
    case Op::ceil:
      return map(cell, [](A a, A) { return ceil(a); });
    case Op::sin:
      return map(cell, [](A a, A) { return sin(a); });
    case Op::cos:
      return map(cell, [](A a, A) { return cos(a); });
    case Op::atan:
      return map(cell, [](A a, A) { return atan(a); });
    case Op::pi:
      return map(cell, [](A a, A) { return a * convert<T>(Exact(wide_pi())); });
    case Op::smallest:
      return reduce<Operation::min>(cell);
    case Op::largest:
      return reduce<Operation::max>(cell);
    case Op::sum:
      return reduce<Operation::add>(cell);
    case Op::norm:
      return cell.values.assign(1, norm(cells_[cell.first].values));
    case Op::number:
    case Op::variable:
      return;
  }
}

template class Evaluator<double>;
template class Evaluator<Quad>;
template class Evaluator<Interval>;
template class Evaluator<WideInterval>;
template class Evaluator<Exact>;

}  // namespace hlcp::detail
