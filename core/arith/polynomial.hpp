#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "hlcp/rational.hpp"

namespace hlcp::detail {

/// An operation would need more memory or time than any proof should.
class TooLarge : public std::runtime_error {
 public:
  TooLarge() : std::runtime_error("a polynomial is too large") {}
};

/// The polynomials over the rationals in a fixed number of variables. It must outlive them.
class PolynomialRing {
 public:
  explicit PolynomialRing(std::size_t variables);
  PolynomialRing(const PolynomialRing&) = delete;
  PolynomialRing& operator=(const PolynomialRing&) = delete;
  ~PolynomialRing();

  [[nodiscard]] std::size_t variables() const { return variables_; }

 private:
  friend class Polynomial;
  struct Flint;

  std::size_t variables_;
  std::unique_ptr<Flint> flint_;
};

/// The power of each variable.
using Exponents = std::vector<unsigned long>;

/// An immutable polynomial, in FLINT's exact arithmetic. Products throw TooLarge past fixed limits.
class Polynomial {
 public:
  struct Term {
    Rational coefficient;
    Exponents exponents;
  };

  Polynomial(const PolynomialRing& ring, const Rational& constant);
  Polynomial(const PolynomialRing& ring, const Term& term);
  static Polynomial variable(const PolynomialRing& ring, std::size_t index);

  Polynomial operator+(const Polynomial& other) const;
  Polynomial operator-(const Polynomial& other) const;
  Polynomial operator*(const Polynomial& other) const;
  Polynomial operator*(const Rational& factor) const;
  /// `divisor` must divide this, and not be 0.
  Polynomial operator/(const Polynomial& divisor) const;
  bool operator==(const Polynomial& other) const;
  /// An arbitrary order, for maps.
  bool operator<(const Polynomial& other) const;

  [[nodiscard]] Polynomial power(unsigned long exponent) const;
  /// Monic, unless both are 0.
  [[nodiscard]] Polynomial gcd(const Polynomial& other) const;
  [[nodiscard]] Polynomial derivative(std::size_t variable) const;
  /// The coefficient of that power of the variable, as a polynomial in the others.
  [[nodiscard]] Polynomial coefficient(std::size_t variable, unsigned long exponent) const;
  /// The irreducible factors and their powers, up to a constant.
  [[nodiscard]] std::vector<std::pair<Polynomial, unsigned long>> factors() const;

  /// The number of terms.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool is_zero() const { return size() == 0; }
  /// The highest power of each variable.
  [[nodiscard]] Exponents degrees() const;
  /// In lexicographic order, from the highest.
  [[nodiscard]] std::vector<Term> terms() const;
  /// The coefficient of the first term, or 0.
  [[nodiscard]] Rational leading_coefficient() const;
  /// About the number of bits in the longest coefficient.
  [[nodiscard]] std::size_t bits() const;

 private:
  struct Flint;

  explicit Polynomial(const PolynomialRing& ring);

  const PolynomialRing* ring_;
  std::shared_ptr<Flint> flint_;
};

}  // namespace hlcp::detail
