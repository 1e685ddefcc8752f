#include "core/arith/exact.hpp"

#include <functional>

#include "core/arith/integer_power.hpp"

namespace hlcp::detail {
namespace {

/// Larger rationals give way to their enclosures.
constexpr std::size_t max_exact_bits = 1U << 18U;

template <std::invocable<WideInterval, WideInterval> Operation>
Exact combine(const Exact& a, const Exact& b, Operation operation) {
  const auto& left = a.rational();
  const auto& right = b.rational();
  if (left && right) return Exact(Rational(operation(*left, *right)));
  return Exact(operation(a.wide(), b.wide()));
}

/// The root of that degree of a >= 0, if it is rational.
std::optional<Rational> rational_root(const Rational& a, unsigned long degree) {
  Rational root;
  if (a < 0 || mpz_root(root.get_num_mpz_t(), a.get_num_mpz_t(), degree) == 0 ||
      mpz_root(root.get_den_mpz_t(), a.get_den_mpz_t(), degree) == 0) {
    return std::nullopt;
  }
  return root;
}

bool moderate(mpfr_srcptr end) {
  return mpfr_zero_p(end) ||
         (mpfr_regular_p(end) && std::labs(mpfr_get_exp(end)) < static_cast<long>(max_exact_bits));
}

}  // namespace

Exact::Exact(double value) : Exact(WideInterval(value)) {}

Exact::Exact(const Rational& value) : wide_(value) {
  if (bit_size(value) <= max_exact_bits) rational_ = value;
}

Exact::Exact(WideInterval value) : wide_(std::move(value)) {
  if (mpfr_equal_p(wide_.lower(), wide_.upper()) != 0 && moderate(wide_.lower()))
    rational_ = to_rational(wide_.lower());
}

Exact operator+(const Exact& a, const Exact& b) { return combine(a, b, std::plus<>()); }
Exact operator-(const Exact& a, const Exact& b) { return combine(a, b, std::minus<>()); }
Exact operator*(const Exact& a, const Exact& b) { return combine(a, b, std::multiplies<>()); }
Exact operator/(const Exact& a, const Exact& b) {
  return b.rational() == 0 ? Exact(not_a_number) : combine(a, b, std::divides<>());
}
Exact operator-(const Exact& a) { return Exact(0.0) - a; }

Exact sqr(const Exact& a) { return a.rational() ? a * a : Exact(sqr(a.wide())); }
Exact exp(const Exact& a) { return Exact(exp(a.wide())); }
Exact log(const Exact& a) { return Exact(log(a.wide())); }
Exact sin(const Exact& a) { return Exact(sin(a.wide())); }
Exact cos(const Exact& a) { return Exact(cos(a.wide())); }
Exact atan(const Exact& a) { return Exact(atan(a.wide())); }
Exact abs(const Exact& a) { return a.rational() ? max(a, -a) : Exact(abs(a.wide())); }

Exact sqrt(const Exact& a) {
  if (const auto& value = a.rational()) {
    if (const auto root = rational_root(*value, 2)) return Exact(*root);
  }
  return Exact(sqrt(a.wide()));
}

Exact ceil(const Exact& a) {
  const auto& value = a.rational();
  if (!value) return Exact(ceil(a.wide()));
  Rational result;
  mpz_cdiv_q(result.get_num_mpz_t(), value->get_num_mpz_t(), value->get_den_mpz_t());
  return Exact(result);
}

Exact min(const Exact& a, const Exact& b) {
  if (less_equal(a, b) == Truth::yes) return a;
  return less_equal(b, a) == Truth::yes ? b : Exact(min(a.wide(), b.wide()));
}

Exact max(const Exact& a, const Exact& b) { return -min(-a, -b); }

Exact pow(const Exact& base, const Exact& exponent) {
  const auto& e = exponent.rational();
  const auto& b = base.rational();
  if (e && e->get_num().fits_sint_p() && e->get_den().fits_uint_p()) {
    if (e->get_den() == 1) return integer_power(base, e->get_num().get_si());
    if (const auto root = b ? rational_root(*b, e->get_den().get_ui()) : std::nullopt) {
      return integer_power(Exact(*root), e->get_num().get_si());
    }
  }
  return Exact(pow(base.wide(), exponent.wide()));
}

Exact intersect(const Exact& a, const Exact& b) {
  if (a.rational() || b.rational()) return a.rational() ? a : b;
  return Exact(intersect(a.wide(), b.wide()));
}

Truth less(const Exact& a, const Exact& b) {
  const auto& left = a.rational();
  const auto& right = b.rational();
  return left && right ? truth(*left < *right, true) : less(a.wide(), b.wide());
}

Truth less_equal(const Exact& a, const Exact& b) {
  const auto& left = a.rational();
  const auto& right = b.rational();
  return left && right ? truth(*left <= *right, true) : less_equal(a.wide(), b.wide());
}

}  // namespace hlcp::detail
