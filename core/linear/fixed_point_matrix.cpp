#include "core/linear/fixed_point_matrix.hpp"

#include <optional>

namespace hlcp::detail {
namespace {

/// Entries of a vector that are this many bits below its largest lose their own digits.
constexpr long widest_spread = 4096;

long bits_of(const mpz_class& value) { return static_cast<long>(mpz_sizeinbase(value.get_mpz_t(), 2)); }

/// Entry j lies between `lower[j]` and that plus `width[j]`, times 2 to the exponent.
struct FixedPointVector {
  long exponent = 0;
  std::vector<mpz_class> lower, width;
};

/// The ends must be finite.
FixedPointVector in_fixed_point(const std::vector<WideInterval>& x) {
  std::optional<std::pair<long, long>> range;
  for (const WideInterval& entry : x) {
    for (const mpfr_srcptr end : {entry.lower(), entry.upper()}) {
      if (mpfr_zero_p(end) != 0) continue;
      const long top = mpfr_get_exp(end);
      const long bottom = top - mpfr_get_prec(end);
      range = range ? std::pair(std::min(range->first, bottom), std::max(range->second, top))
                    : std::pair(bottom, top);
    }
  }
  FixedPointVector fixed{range ? std::max(range->first, range->second - widest_spread) : 0,
                         std::vector<mpz_class>(x.size()), std::vector<mpz_class>(x.size())};
  for (std::size_t j = 0; j < x.size(); ++j) {
    WideInterval scaled = x[j];
    mpfi_mul_2si(scaled.get(), scaled.get(), -fixed.exponent);
    mpfr_get_z(fixed.lower[j].get_mpz_t(), scaled.lower(), MPFR_RNDD);
    mpfr_get_z(fixed.width[j].get_mpz_t(), scaled.upper(), MPFR_RNDU);
    fixed.width[j] -= fixed.lower[j];
  }
  return fixed;
}

}  // namespace

FixedPointMatrix::FixedPointMatrix(const Matrix& a) : rows_(a.rows()) {
  const long bits = WorkingPrecision::bits();
  std::vector<long> smallest(a.rows(), 0);
  for (const auto& [i, j, value] : a.entries()) {
    Row& row = rows_[i];
    smallest[i] = std::min(smallest[i], bits_of(value.get_num()) - bits_of(value.get_den()));
    if (!row.is_exact) continue;
    row.denominator = lcm(row.denominator, value.get_den());
    row.is_exact = bits_of(row.denominator) <= bits;
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (!rows_[i].is_exact)
      rows_[i].denominator = mpz_class(1) << static_cast<mp_bitcnt_t>(bits - smallest[i]);
  }
  for (const auto& [i, j, value] : a.entries())
    rows_[i].terms.emplace_back(j, value.get_num() * rows_[i].denominator / value.get_den());
}

void FixedPointMatrix::add_product(const std::vector<WideInterval>& x, std::vector<WideInterval>& sum) const {
  const auto is_bounded = [](const WideInterval& entry) {
    return defined(entry) && mpfi_bounded_p(entry.get()) != 0;
  };
  if (!std::ranges::all_of(x, is_bounded)) {
    sum.assign(sum.size(), not_a_number);
    return;
  }
  const auto [exponent, lower, width] = in_fixed_point(x);
  mpz_class total;
  mpz_class doubt;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    total = 0;
    doubt = 0;
    for (const auto& [j, numerator] : row.terms) {
      mpz_addmul(total.get_mpz_t(), numerator.get_mpz_t(), lower[j].get_mpz_t());
      if (sgn(width[j]) != 0) doubt += abs(numerator) * width[j];
      if (!row.is_exact) doubt += abs(lower[j]) + width[j];
    }
    WideInterval product;
    mpfi_interv_z(product.get(), mpz_class(total - doubt).get_mpz_t(), mpz_class(total + doubt).get_mpz_t());
    mpfi_div_z(product.get(), product.get(), row.denominator.get_mpz_t());
    mpfi_mul_2si(product.get(), product.get(), exponent);
    sum[i] = sum[i] + product;
  }
}

}  // namespace hlcp::detail
