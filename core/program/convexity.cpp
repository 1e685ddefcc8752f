#include "core/program/convexity.hpp"

#include "core/arith/rational.hpp"
#include "core/linear/semidefinite.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_cheap_entries = 10'000;

/// The share of an entry of Q that may be noise, from the sums that made it and from printing it.
Rational noise_share() { return power(10, -12); }

/// The errors of a row's entries add up, so the share is taken once for each quadratic column.
Matrix relative_shift(const Matrix& Q) {
  const auto columns =
      std::ranges::count_if(Q.entries(), [](const Matrix::Entry& e) { return e.row == e.column; });
  return diagonal_sizes(Q, noise_share() * columns);
}

/// A zero on the diagonal has no size of its own, and in a semidefinite matrix its whole row is zero. This
/// makes each row dominant that is all noise beside the largest diagonal entry.
Matrix shift_of_zero_rows(const Matrix& Q) {
  Rational largest;
  RationalVector sums(Q.rows());
  for (const auto& [i, j, value] : Q.entries()) {
    if (i == j && value > largest) largest = value;
    sums[i] += abs(value);
  }
  const Rational noise = noise_share() * largest;
  Entries shift;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (sums[i] <= noise) shift.add(i, i, 2 * sums[i]);
  }
  return shift.build(Q.rows(), Q.rows());
}

}  // namespace

Matrix diagonal_sizes(const Matrix& Q, const Rational& share) {
  Entries sizes;
  for (const auto& [i, j, value] : Q.entries()) {
    if (i == j) sizes.add(i, i, share * abs(value));
  }
  return sizes.build(Q.rows(), Q.rows());
}

Convexity decide_convexity(const Program& program, bool thorough) {
  if (program.is_linear()) return {true, true};
  const Matrix Q = as_minimization(program).Q;
  const Semidefiniteness quick = decide_semidefinite(Q, false);
  if (quick.holds == true) return {true, true};
  Matrix shift = relative_shift(Q);
  Semidefiniteness shifted = decide_semidefinite(Q + shift);
  if (const Matrix more = shift_of_zero_rows(Q); shifted.holds == false && !more.entries().empty()) {
    shift = shift + more;
    shifted = decide_semidefinite(Q + shift);
  }
  if (shifted.holds == false) return {false, false, shifted.witness};
  const Semidefiniteness exact =
      !quick.holds && (thorough || Q.entries().size() <= max_cheap_entries) ? decide_semidefinite(Q) : quick;
  return {exact.holds, shifted.holds == true || exact.holds == true, exact.witness, shift};
}

}  // namespace hlcp::detail
