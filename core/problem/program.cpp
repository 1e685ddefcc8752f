#include "core/problem/program.hpp"

#include "core/arith/rational.hpp"

namespace hlcp::detail {

Program as_minimization(Program program) {
  const std::size_t n = program.columns.size();
  Entries Q;
  Q.add(0, 0, program.Q, program.maximize ? -1 : 1);
  program.Q = Q.build(n, n);
  if (std::exchange(program.maximize, false)) {
    for (Rational& entry : program.cost) entry = -entry;
    program.constant = -program.constant;
  }
  return program;
}

std::optional<Rational> finite_bound(const Rational& value, int side) {
  static const Rational limit = power(10, 20);
  return -side * value >= limit ? std::nullopt : std::optional(value);
}

}  // namespace hlcp::detail
