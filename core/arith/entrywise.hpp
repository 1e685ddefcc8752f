#pragma once

// Arithmetic on whole vectors, entry by entry.

#include "core/arith/interval_kernels.hpp"
#include "core/arith/scalar.hpp"

namespace hlcp::detail {

template <Operation operation, Scalar T>
T perform(const T& a, const T& b) {
  if constexpr (operation == Operation::add) return a + b;
  if constexpr (operation == Operation::subtract) return a - b;
  if constexpr (operation == Operation::multiply) return a * b;
  if constexpr (operation == Operation::divide) return a / b;
  if constexpr (operation == Operation::min) return min(a, b);
  if constexpr (operation == Operation::max) return max(a, b);
  if constexpr (operation == Operation::negate) return -a;
  if constexpr (operation == Operation::abs) return abs(a);
  if constexpr (operation == Operation::sqr) return sqr(a);
  if constexpr (operation == Operation::sqrt) return sqrt(a);
}

/// An argument with one entry stands for a constant, and `result` may be an argument. Returns whether every
/// entry of it is defined.
template <Operation operation, Scalar T>
bool apply_entrywise(std::span<const T> a, std::span<const T> b, std::span<T> result) {
  constexpr std::size_t block = 4;
  const std::size_t a_stride = a.size() == 1 ? 0 : 1;
  const std::size_t b_stride = b.size() == 1 ? 0 : 1;
  bool is_defined = true;
  for (std::size_t i = 0; i < result.size();) {
    std::size_t end = result.size();
    if constexpr (std::same_as<T, Interval>) {
      if (i + block <= end) i = apply_while_plain(operation, a, b, result, i);
      end = std::min(end, i + block);
    }
    for (; i < end; ++i) {
      result[i] = perform<operation>(a[i * a_stride], b[i * b_stride]);
      is_defined &= defined(result[i]);
    }
  }
  return is_defined;
}

/// Joins all entries by an operation, in pairs. That order is the same on every processor. There must be an
/// entry.
template <Operation operation, Scalar T>
T fold(std::vector<T> values) {
  for (std::span<T> rest(values); rest.size() > 1;) {
    const std::size_t half = rest.size() / 2;
    apply_entrywise<operation, T>(rest.first(half), rest.last(half), rest.first(half));
    rest = rest.first(rest.size() - half);
  }
  return std::move(values.front());
}

template <Operation operation, Scalar T>
std::vector<T> combined(std::vector<T> a, std::span<const std::type_identity_t<T>> b) {
  apply_entrywise<operation, T>(a, b, a);
  return a;
}

/// The right side of an operation on a vector: another vector, or a constant.
template <Scalar T>
struct Operand {
  // NOLINTBEGIN(google-explicit-constructor): formulas mix vectors and numbers
  Operand(const std::vector<T>& vector) : entries(vector) {}
  Operand(const T& constant) : entries(&constant, 1) {}
  // NOLINTEND(google-explicit-constructor)

  std::span<const T> entries;
};

template <Scalar T>
std::vector<T> operator+(std::vector<T> a, std::type_identity_t<Operand<T>> b) {
  return combined<Operation::add>(std::move(a), b.entries);
}
template <Scalar T>
std::vector<T> operator-(std::vector<T> a, std::type_identity_t<Operand<T>> b) {
  return combined<Operation::subtract>(std::move(a), b.entries);
}
template <Scalar T>
std::vector<T> operator*(std::vector<T> a, std::type_identity_t<Operand<T>> b) {
  return combined<Operation::multiply>(std::move(a), b.entries);
}
template <Scalar T>
std::vector<T> operator/(std::vector<T> a, std::type_identity_t<Operand<T>> b) {
  return combined<Operation::divide>(std::move(a), b.entries);
}

template <Operation operation, Scalar T>
std::vector<T> mapped(std::vector<T> a) {
  apply_entrywise<operation, T>(a, a, a);
  return a;
}

template <Scalar T>
std::vector<T> operator-(std::vector<T> a) {
  return mapped<Operation::negate>(std::move(a));
}
inline Intervals abs(Intervals a) { return mapped<Operation::abs>(std::move(a)); }
inline Intervals sqr(Intervals a) { return mapped<Operation::sqr>(std::move(a)); }
inline Intervals sqrt(Intervals a) { return mapped<Operation::sqrt>(std::move(a)); }
inline Interval largest(Intervals a) { return fold<Operation::max>(std::move(a)); }

template <Enclosure I>
std::vector<I> widened(Intervals a) {
  if constexpr (std::same_as<I, Interval>) {
    return a;
  } else {
    return std::vector<I>(a.begin(), a.end());
  }
}

}  // namespace hlcp::detail
