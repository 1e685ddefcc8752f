#pragma once

#include <deque>

#include "proofs_check/checker/fractions.hpp"

namespace hlcp::detail {

/// The number of a term whose sign the search follows.
using TermId = std::size_t;

/// A number times powers of terms.
struct Product {
  Rational coefficient = 1;
  std::vector<std::pair<TermId, long>> powers{};

  [[nodiscard]] Product to_the(long exponent) const;
};

Product operator*(Product a, const Product& b);
inline Product alone(TermId term) { return {1, {{term, 1}}}; }

/// A sum of products.
using Combination = std::vector<Product>;

/// The terms of one search. Each is a formula, or a monic polynomial in the atoms. Formulas are never freed,
/// so a polynomial gets one only when a finished proof needs it.
class Terms {
 public:
  /// The term x - value.
  struct Shift {
    std::size_t variable;
    Rational value;
  };

  static constexpr TermId zero = 0;

  explicit Terms(std::vector<Expr> atoms);

  TermId of(const Expr& formula);
  /// As a number, or a number times one term.
  Product of(const Polynomial& polynomial);
  /// As a product of irreducible terms.
  Product factored(const Polynomial& polynomial);
  /// The one term that is this product of irreducible ones, with its number.
  Product multiplied_out(const Product& product);
  TermId shift(std::size_t variable, const Rational& value);

  [[nodiscard]] bool is_polynomial(TermId term) const { return entries_[term].polynomial.has_value(); }
  [[nodiscard]] const Polynomial& polynomial(TermId term) const { return *entries_[term].polynomial; }
  [[nodiscard]] Polynomial polynomial(const Product& product) const;
  [[nodiscard]] const Exponents& degrees(TermId term) const { return entries_[term].degrees; }
  /// Those that occur in it, in rising order.
  [[nodiscard]] const std::vector<std::size_t>& variables(TermId term) const {
    return entries_[term].variables;
  }
  [[nodiscard]] const std::optional<Shift>& as_shift(TermId term) const { return entries_[term].shift; }
  const Product& factors(TermId term);
  bool irreducible(TermId term) { return factors(term).powers.front().first == term; }

  Expr formula(TermId term);
  Expr formula(const Combination& combination);

  [[nodiscard]] const std::vector<Expr>& atoms() const { return atoms_; }
  [[nodiscard]] const PolynomialRing& ring() const { return fractions_.ring(); }
  const Fractions::Fraction& fraction(TermId term) { return fractions_(formula(term)); }

 private:
  struct Entry {
    std::optional<Expr> formula{};
    std::optional<Polynomial> polynomial{};
    Exponents degrees{};
    std::vector<std::size_t> variables{};
    std::optional<Shift> shift{};
    std::optional<Product> factors{};
  };

  std::vector<Expr> atoms_;
  Fractions fractions_;
  std::deque<Entry> entries_;
  std::map<Expr, TermId> by_formula_;
  std::map<Polynomial, TermId> by_polynomial_;
};

}  // namespace hlcp::detail
