#include "core/linear/sparse_exact_solve.hpp"

#include <flint/fmpq.h>

#include "core/arith/flint_cache.hpp"
#include "core/linear/modular_lu.hpp"

// Dixon's method: exact iterative refinement. One factorization modulo a prime p gives the digits of the
// solution in base p, one solve each, and enough digits determine its fractions.

namespace hlcp::detail {
namespace {

using Integers = std::vector<mpz_class>;

constexpr double max_work = 3e9;

/// The fraction with the smallest terms that is congruent to `value`, if there is a small one.
std::optional<Rational> reconstructed(const mpz_class& value, const mpz_class& modulus) {
  free_flint_cache_at_thread_exit();
  fmpz residue = 0;
  fmpz base = 0;
  fmpq fraction{0, 1};
  fmpz_set_mpz(&residue, value.get_mpz_t());
  fmpz_set_mpz(&base, modulus.get_mpz_t());
  std::optional<Rational> result;
  if (fmpq_reconstruct_fmpz(&fraction, &residue, &base) != 0)
    fmpq_get_mpq(result.emplace().get_mpq_t(), &fraction);
  fmpz_clear(&residue);
  fmpz_clear(&base);
  fmpq_clear(&fraction);
  return result;
}

/// The entries share most of their denominators, so few need a reconstruction of their own.
std::optional<RationalVector> reconstructed(const Integers& values, const mpz_class& modulus) {
  const mpz_class small = sqrt(modulus) >> 16U;
  mpz_class common = 1;
  std::vector<std::pair<mpz_class, mpz_class>> parts;
  for (const mpz_class& value : values) {
    mpz_class top = value * common % modulus;
    if (top >= small && modulus - top >= small) {
      const auto fraction = reconstructed(top, modulus);
      if (!fraction) return std::nullopt;
      common *= fraction->get_den();
      if (common >= small) return std::nullopt;
      top = fraction->get_num();
    } else if (top >= small) {
      top -= modulus;
    }
    parts.emplace_back(top, common);
  }
  RationalVector x;
  for (const auto& [top, bottom] : parts) x.emplace_back(top, bottom).canonicalize();
  return x;
}

/// The rows of a matrix, each multiplied until it is whole.
struct WholeRows {
  explicit WholeRows(const Matrix& a) : factors(a.rows(), 1) {
    for (const auto& [i, j, value] : a.entries()) factors[i] = lcm(factors[i], value.get_den());
    for (const auto& [i, j, value] : a.entries())
      entries.emplace_back(factors[i] / value.get_den() * value.get_num());
  }

  Integers factors, entries;
};

std::optional<ModularLu> factor(const Matrix& a, const WholeRows& whole) {
  std::vector<ModularLu::Row> rows(a.rows());
  for (std::size_t k = 0; k < whole.entries.size(); ++k) {
    const ModularLu::Residue residue = mpz_fdiv_ui(whole.entries[k].get_mpz_t(), ModularLu::prime);
    if (residue != 0) rows[a.entries()[k].row].emplace_back(a.entries()[k].column, residue);
  }
  return ModularLu::of(std::move(rows), a.columns());
}

/// Solves a x = b with x = 0 outside the pivot columns.
std::optional<RationalVector> lift(const Matrix& a, const WholeRows& whole, const ModularLu& lu,
                                   RationalVector b) {
  mpz_class scale = 1;
  for (std::size_t i = 0; i < b.size(); ++i) scale = lcm(scale, Rational(b[i] * whole.factors[i]).get_den());
  Integers rest;
  for (std::size_t i = 0; i < b.size(); ++i)
    rest.push_back(Rational((b[i] *= scale) * whole.factors[i]).get_num());
  Integers x(a.columns());
  mpz_class modulus = 1;
  std::vector<ModularLu::Residue> residues(b.size());
  double work = 0;
  for (std::size_t digits = 1, next_try = 2; work < max_work; ++digits) {
    for (std::size_t i = 0; i < b.size(); ++i)
      residues[i] = mpz_fdiv_ui(rest[i].get_mpz_t(), ModularLu::prime);
    const auto digit = lu.solve(residues);
    if (!digit) break;
    for (std::size_t j = 0; j < x.size(); ++j)
      mpz_addmul_ui(x[j].get_mpz_t(), modulus.get_mpz_t(), (*digit)[j]);
    for (std::size_t k = 0; k < whole.entries.size(); ++k) {
      const Matrix::Entry& entry = a.entries()[k];
      mpz_submul_ui(rest[entry.row].get_mpz_t(), whole.entries[k].get_mpz_t(), (*digit)[entry.column]);
    }
    for (mpz_class& entry : rest) mpz_divexact_ui(entry.get_mpz_t(), entry.get_mpz_t(), ModularLu::prime);
    modulus *= ModularLu::prime;
    work += static_cast<double>(lu.size() + 4 * whole.entries.size()) +
            static_cast<double>(x.size() * digits) / 4;
    if (digits < next_try) continue;
    next_try += 1 + digits / 3;
    if (auto solution = reconstructed(x, modulus); solution && a * *solution == b) {
      for (Rational& entry : *solution) entry /= scale;
      return solution;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<RationalVector> solution_near(const Matrix& a, const RationalVector& b, RationalVector guess) {
  const WholeRows whole(a);
  const auto lu = factor(a, whole);
  if (!lu) return std::nullopt;
  for (const std::size_t j : lu->pivot_columns()) guess[j] = 0;
  const auto rest = lift(a, whole, *lu, b - a * guess);
  return rest ? std::optional(guess + *rest) : std::nullopt;
}

}  // namespace hlcp::detail
