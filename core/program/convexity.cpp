#include "core/program/convexity.hpp"

#include "core/arith/rational.hpp"
#include "core/linear/semidefinite.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_cheap_entries = 10'000;

}  // namespace

Convexity decide_convexity(const Program& program, bool thorough) {
  if (program.is_linear()) return {true, true};
  const Matrix Q = as_minimization(program).Q;
  const Rational noise = power(10, -12) * std::ranges::count_if(Q.entries(), [](const Matrix::Entry& e) {
                           return e.row == e.column;
                         });
  Entries shift;
  for (const auto& [i, j, value] : Q.entries()) {
    if (i == j) shift.add(i, i, noise * abs(value));
  }
  const Semidefiniteness shifted = decide_semidefinite(Q + shift.build(Q.rows(), Q.rows()));
  if (shifted.holds == false) return {false, false, shifted.witness};
  const Semidefiniteness exact =
      thorough || Q.entries().size() <= max_cheap_entries ? decide_semidefinite(Q) : Semidefiniteness();
  return {exact.holds, shifted.holds == true || exact.holds == true, exact.witness};
}

}  // namespace hlcp::detail
