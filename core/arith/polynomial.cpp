#include "core/arith/polynomial.hpp"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>

#include <algorithm>

#include "core/arith/flint_cache.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_term_products = 4'000'000;
constexpr std::size_t max_terms = 100'000;
constexpr std::size_t max_bits = 200'000;
constexpr slong max_degree = 2000;

class FlintRational {
 public:
  explicit FlintRational(const Rational& value = 0) {
    fmpq_init(&value_);
    fmpq_set_mpq(&value_, value.get_mpq_t());
  }
  FlintRational(const FlintRational&) = delete;
  FlintRational& operator=(const FlintRational&) = delete;
  ~FlintRational() { fmpq_clear(&value_); }

  fmpq* get() { return &value_; }

  [[nodiscard]] Rational rational() const {
    Rational result;
    fmpq_get_mpq(result.get_mpq_t(), &value_);
    return result;
  }

 private:
  fmpq value_{};
};

}  // namespace

struct PolynomialRing::Flint {
  fmpq_mpoly_ctx_t context;
};

// FLINT wants at least one variable.
PolynomialRing::PolynomialRing(std::size_t variables)
    : variables_(std::max<std::size_t>(variables, 1)), flint_(std::make_unique<Flint>()) {
  free_flint_cache_at_thread_exit();
  fmpq_mpoly_ctx_init(flint_->context, static_cast<slong>(variables_), ORD_LEX);
}

PolynomialRing::~PolynomialRing() { fmpq_mpoly_ctx_clear(flint_->context); }

struct Polynomial::Flint {
  explicit Flint(const fmpq_mpoly_ctx_struct* ring) : context(ring) { fmpq_mpoly_init(value, context); }
  Flint(const Flint&) = delete;
  Flint& operator=(const Flint&) = delete;
  ~Flint() { fmpq_mpoly_clear(value, context); }

  const fmpq_mpoly_ctx_struct* context;
  fmpq_mpoly_t value{};
};

Polynomial::Polynomial(const PolynomialRing& ring)
    : ring_(&ring), flint_(std::make_shared<Flint>(ring.flint_->context)) {}

Polynomial::Polynomial(const PolynomialRing& ring, const Rational& constant) : Polynomial(ring) {
  fmpq_mpoly_set_fmpq(flint_->value, FlintRational(constant).get(), flint_->context);
}

Polynomial::Polynomial(const PolynomialRing& ring, const Term& term) : Polynomial(ring) {
  fmpq_mpoly_set_coeff_fmpq_ui(flint_->value, FlintRational(term.coefficient).get(), term.exponents.data(),
                               flint_->context);
}

Polynomial Polynomial::variable(const PolynomialRing& ring, std::size_t index) {
  Term term{1, Exponents(ring.variables())};
  term.exponents.at(index) = 1;
  return {ring, term};
}

Polynomial Polynomial::operator+(const Polynomial& other) const {
  Polynomial sum(*ring_);
  fmpq_mpoly_add(sum.flint_->value, flint_->value, other.flint_->value, flint_->context);
  return sum;
}

Polynomial Polynomial::operator-(const Polynomial& other) const {
  Polynomial difference(*ring_);
  fmpq_mpoly_sub(difference.flint_->value, flint_->value, other.flint_->value, flint_->context);
  return difference;
}

Polynomial Polynomial::operator*(const Polynomial& other) const {
  if (size() * other.size() > max_term_products || bits() + other.bits() > max_bits) throw TooLarge();
  Polynomial product(*ring_);
  fmpq_mpoly_mul(product.flint_->value, flint_->value, other.flint_->value, flint_->context);
  if (product.size() > max_terms ||
      fmpq_mpoly_total_degree_si(product.flint_->value, flint_->context) > max_degree) {
    throw TooLarge();
  }
  return product;
}

Polynomial Polynomial::operator*(const Rational& factor) const {
  Polynomial product(*ring_);
  fmpq_mpoly_scalar_mul_fmpq(product.flint_->value, flint_->value, FlintRational(factor).get(),
                             flint_->context);
  return product;
}

Polynomial Polynomial::operator/(const Polynomial& divisor) const {
  Polynomial quotient(*ring_);
  if (divisor.is_zero() || fmpq_mpoly_divides(quotient.flint_->value, flint_->value, divisor.flint_->value,
                                              flint_->context) == 0) {
    throw std::logic_error("a division of polynomials is not exact");
  }
  return quotient;
}

bool Polynomial::operator==(const Polynomial& other) const {
  return fmpq_mpoly_equal(flint_->value, other.flint_->value, flint_->context) != 0;
}

bool Polynomial::operator<(const Polynomial& other) const {
  return fmpq_mpoly_cmp(flint_->value, other.flint_->value, flint_->context) < 0;
}

Polynomial Polynomial::power(unsigned long exponent) const {
  if (exponent == 0) return {*ring_, Rational(1)};
  if (exponent == 1) return *this;
  const Polynomial half = power(exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * *this;
}

Polynomial Polynomial::gcd(const Polynomial& other) const {
  Polynomial common(*ring_);
  if (fmpq_mpoly_gcd(common.flint_->value, flint_->value, other.flint_->value, flint_->context) == 0)
    throw TooLarge();
  return common;
}

Polynomial Polynomial::derivative(std::size_t variable) const {
  Polynomial slope(*ring_);
  fmpq_mpoly_derivative(slope.flint_->value, flint_->value, static_cast<slong>(variable), flint_->context);
  return slope;
}

Polynomial Polynomial::coefficient(std::size_t variable, unsigned long exponent) const {
  Polynomial result(*ring_);
  const auto index = static_cast<slong>(variable);
  fmpq_mpoly_get_coeff_vars_ui(result.flint_->value, flint_->value, &index, &exponent, 1, flint_->context);
  return result;
}

std::vector<std::pair<Polynomial, unsigned long>> Polynomial::factors() const {
  fmpq_mpoly_factor_t found;
  fmpq_mpoly_factor_init(found, flint_->context);
  const bool done = fmpq_mpoly_factor(found, flint_->value, flint_->context) != 0;
  std::vector<std::pair<Polynomial, unsigned long>> all;
  for (slong i = 0; done && i < found->num; ++i) {
    all.emplace_back(Polynomial(*ring_), fmpz_get_ui(found->exp + i));
    fmpq_mpoly_swap(all.back().first.flint_->value, found->poly + i, flint_->context);
  }
  fmpq_mpoly_factor_clear(found, flint_->context);
  if (!done) throw TooLarge();
  return all;
}

std::size_t Polynomial::size() const {
  return static_cast<std::size_t>(fmpq_mpoly_length(flint_->value, flint_->context));
}

Exponents Polynomial::degrees() const {
  std::vector<slong> highest(ring_->variables());
  if (!is_zero()) fmpq_mpoly_degrees_si(highest.data(), flint_->value, flint_->context);
  return {highest.begin(), highest.end()};
}

std::vector<Polynomial::Term> Polynomial::terms() const {
  std::vector<Term> all;
  FlintRational coefficient;
  for (slong i = 0; i < static_cast<slong>(size()); ++i) {
    fmpq_mpoly_get_term_coeff_fmpq(coefficient.get(), flint_->value, i, flint_->context);
    all.push_back({coefficient.rational(), Exponents(ring_->variables())});
    fmpq_mpoly_get_term_exp_ui(all.back().exponents.data(), flint_->value, i, flint_->context);
  }
  return all;
}

Rational Polynomial::leading_coefficient() const {
  FlintRational coefficient;
  if (!is_zero()) fmpq_mpoly_get_term_coeff_fmpq(coefficient.get(), flint_->value, 0, flint_->context);
  return coefficient.rational();
}

std::size_t Polynomial::bits() const {
  const fmpq_mpoly_struct* value = flint_->value;
  return fmpq_height_bits(value->content) +
         static_cast<std::size_t>(std::labs(fmpz_mpoly_max_bits(value->zpoly)));
}

}  // namespace hlcp::detail
