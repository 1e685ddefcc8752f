#include "core/linear/semidefinite.hpp"

#include <algorithm>
#include <cmath>

#include "core/arith/rational.hpp"
#include "core/linear/cholesky.hpp"
#include "core/linear/exact_solve.hpp"

namespace hlcp::detail {
namespace {

/// The largest singular or nearly singular block that is eliminated in exact arithmetic.
constexpr std::size_t max_exact_order = 1200;

RationalVector diagonal(const Matrix& Q) {
  RationalVector result(Q.rows());
  for (const auto& [i, j, value] : Q.entries()) {
    if (i == j) result[i] = value;
  }
  return result;
}

/// A witness from a negative diagonal entry, or from a zero one whose row is not zero.
std::optional<RationalVector> diagonal_witness(const Matrix& Q, const RationalVector& d) {
  for (const auto& [i, j, value] : Q.entries()) {
    if (d[i] > 0) continue;
    RationalVector u(Q.rows());
    u[i] = 1;
    if (d[i] == 0) {
      u[i] = -(abs(d[j]) + 1) / value;
      u[j] = 1;
    }
    return u;
  }
  return std::nullopt;
}

/// The connected components that hold a row which is not diagonally dominant. The rest are semidefinite.
std::vector<Indices> doubtful_components(const Matrix& Q, RationalVector excess) {
  for (const auto& [i, j, value] : Q.entries()) {
    if (i != j) excess[i] -= abs(value);
  }
  std::vector<Indices> components;
  std::vector<bool> seen(Q.rows());
  for (std::size_t first = 0; first < Q.rows(); ++first) {
    if (seen[first] || excess[first] >= 0) continue;
    Indices& component = components.emplace_back(1, first);
    seen[first] = true;
    for (std::size_t k = 0; k < component.size(); ++k) {
      for (const auto& entry :
           std::ranges::equal_range(Q.entries(), component[k], std::less<>(), &Matrix::Entry::row)) {
        if (!seen[entry.column]) component.push_back(entry.column);
        seen[entry.column] = true;
      }
    }
    std::ranges::sort(component);
  }
  return components;
}

void scatter(const RationalVector& part, const Indices& places, RationalVector& whole) {
  for (std::size_t k = 0; k < places.size(); ++k) whole[places[k]] = part[k];
}

std::optional<RationalVector> confirmed_witness(const Matrix& Q, const Doubles& guess) {
  if (guess.empty() || !std::ranges::all_of(guess, [](double entry) { return std::isfinite(entry); }))
    return std::nullopt;
  for (const int digits : {3, 17}) {
    RationalVector u;
    for (const double entry : guess) u.push_back(round_to_digits(entry, digits));
    if (dot(u, Q * u) < 0) return u;
  }
  return std::nullopt;
}

/// With a positive definite block, Q is semidefinite exactly when its Schur complement is.
Semidefiniteness eliminate(const Matrix& Q, Indices block) {
  while (block.size() > 1 && !certainly_positive_definite(submatrix(Q, block, block)))
    block.resize(block.size() / 2);
  if (block.empty()) block = {0};  // the diagonal is positive
  std::ranges::sort(block);
  Indices rest;
  for (std::size_t i = 0; i < Q.rows(); ++i) {
    if (!std::ranges::binary_search(block, i)) rest.push_back(i);
  }
  if (rest.empty()) return {true};
  const auto X = solve_exactly(submatrix(Q, block, block), submatrix(Q, block, rest));
  if (!X) return {};
  Semidefiniteness result = decide_semidefinite(submatrix(Q, rest, rest) - submatrix(Q, rest, block) * *X);
  if (result.holds != false) return result;
  RationalVector u(Q.rows());
  scatter(result.witness, rest, u);
  scatter(RationalVector(block.size()) - *X * result.witness, block, u);
  return {false, u};
}

/// For a matrix with a positive diagonal.
Semidefiniteness decide_component(const Matrix& Q, bool thorough) {
  if (certainly_positive_definite(Q)) return {true};
  const Breakdown breakdown = find_breakdown(Q);
  if (auto u = confirmed_witness(Q, breakdown.negative_direction)) return {false, std::move(*u)};
  if (!thorough || Q.rows() > max_exact_order) return {};
  return eliminate(Q, breakdown.definite_block);
}

}  // namespace

Semidefiniteness decide_semidefinite(const Matrix& Q, bool thorough) {
  const RationalVector d = diagonal(Q);
  if (auto u = diagonal_witness(Q, d)) return {false, std::move(*u)};
  Semidefiniteness result{true};
  for (const Indices& component : doubtful_components(Q, d)) {
    const Semidefiniteness part =
        decide_component(component.size() == Q.rows() ? Q : submatrix(Q, component, component), thorough);
    if (part.holds == false) {
      RationalVector u(Q.rows());
      scatter(part.witness, component, u);
      return {false, u};
    }
    if (!part.holds) result.holds.reset();
  }
  return result;
}

}  // namespace hlcp::detail
