#include "proofs_check/prove/algebra/bernstein.hpp"

#include "core/arith/rational.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_coefficients = 1500;

using Coefficients = std::map<Exponents, Rational>;

Rational binomial(unsigned long n, unsigned long k) {
  mpz_class value;
  mpz_bin_uiui(value.get_mpz_t(), n, k);
  return {value};
}

/// A basis of the polynomials in one variable, up to some degree.
struct Basis {
  std::size_t variable;
  std::vector<Product> members{};
  std::vector<Signs> signs{};
  /// x^j is the sum over k of powers[j][k] times member k.
  std::vector<std::vector<Rational>> powers{};
};

/// The powers of x - c.
Basis shifted_basis(const Terms& terms, const Bound& from, unsigned long degree) {
  const auto& [variable, c] = *terms.as_shift(from.term);
  Basis basis{variable};
  for (unsigned long j = 0; j <= degree; ++j) {
    basis.members.push_back(alone(from.term).to_the(static_cast<long>(j)));
    basis.signs.push_back(from.signs.power(static_cast<long>(j)));
    std::vector<Rational>& row = basis.powers.emplace_back(degree + 1);
    for (unsigned long k = 0; k <= j; ++k) row[k] = binomial(j, k) * power(c, static_cast<long>(j - k));
  }
  return basis;
}

/// y^k z^(degree - k), with y = x - low and z = high - x. Since y + z is the width w, each y^i is
/// y^i ((y + z)/w)^(degree - i).
Basis bernstein_basis(const Terms& terms, const Bound& low, const Bound& high, unsigned long degree) {
  Basis basis = shifted_basis(terms, low, degree);
  const Rational width = terms.as_shift(high.term)->value - terms.as_shift(low.term)->value;
  for (unsigned long j = 0; j <= degree; ++j) {
    const auto rest = static_cast<long>(degree - j);
    basis.members[j] = basis.members[j] * Product{-1, {{high.term, 1}}}.to_the(rest);
    basis.signs[j] = basis.signs[j] * (-high.signs).power(rest);
    std::vector<Rational> row(degree + 1);
    for (unsigned long i = 0; i <= j; ++i) {
      const Rational share = basis.powers[j][i] / power(width, static_cast<long>(degree - i));
      for (unsigned long k = i; k <= degree && share != 0; ++k) row[k] += share * binomial(degree - i, k - i);
    }
    basis.powers[j] = std::move(row);
  }
  return basis;
}

Coefficients expand(const Polynomial& polynomial, const std::vector<Basis>& bases) {
  Coefficients all;
  for (const auto& [coefficient, exponents] : polynomial.terms()) all[exponents] = coefficient;
  for (const Basis& basis : bases) {
    Coefficients next;
    for (const auto& [exponents, coefficient] : all) {
      const std::vector<Rational>& row = basis.powers[exponents[basis.variable]];
      Exponents place = exponents;
      for (place[basis.variable] = 0; place[basis.variable] < row.size(); ++place[basis.variable]) {
        if (row[place[basis.variable]] != 0) next[place] += coefficient * row[place[basis.variable]];
      }
    }
    if (next.size() > max_coefficients) return {};
    all = std::move(next);
  }
  return all;
}

std::optional<Combination> one_signed_form(const Terms& terms, TermId term, const std::vector<Basis>& bases) {
  Coefficients coefficients = expand(terms.polynomial(term), bases);
  Signs total = coefficients.empty() ? sign::any : sign::zero;
  for (const auto& [exponents, coefficient] : coefficients) {
    Signs signs = Signs::of(coefficient);
    for (const Basis& basis : bases) signs = signs * basis.signs[exponents[basis.variable]];
    total = total + signs;
  }
  if (total == sign::any) return std::nullopt;
  Combination form;
  if (total.allows(0) && total != sign::zero) {
    // On a closed range no product need be strict, but a constant may be taken out of them all.
    const int side = total.allows(1) ? 1 : -1;
    const Coefficients one = expand(Polynomial(terms.ring(), Rational(side)), bases);
    std::optional<Rational> least;
    for (const auto& [exponents, share] : one) {
      const Rational room = coefficients[exponents] / share;
      if (!least || room < *least) least = room;
    }
    if (least > 0) {
      for (const auto& [exponents, share] : one) coefficients[exponents] -= *least * share;
      form.push_back({*least * side});
    }
  }
  for (const auto& [exponents, coefficient] : coefficients) {
    if (coefficient == 0) continue;
    Product& product = form.emplace_back(Product{coefficient});
    for (const Basis& basis : bases) product = product * basis.members[exponents[basis.variable]];
  }
  return form;
}

}  // namespace

std::optional<Combination> one_signed_form(Terms& terms, TermId term, const std::vector<Bounds>& bounds) {
  // A square is best left as it is where its variable may be 0, so that is tried first.
  for (const bool keep_squares : {true, false}) {
    std::vector<Basis> bases;
    bool kept = false;
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      const std::size_t x = terms.variables(term)[i];
      const unsigned long degree = terms.degrees(term)[x];
      const auto& [low, high] = bounds[i];
      const bool around_zero =
          (!low || terms.as_shift(low->term)->value < 0) && (!high || terms.as_shift(high->term)->value > 0);
      if ((!low && !high) || (keep_squares && around_zero && degree % 2 == 0)) {
        kept = kept || low || high;
        bases.push_back(shifted_basis(terms, {terms.shift(x, 0), sign::any}, degree));
      } else if (low && high && low->term != high->term) {
        bases.push_back(bernstein_basis(terms, *low, *high, degree));
      } else {
        bases.push_back(shifted_basis(terms, low ? *low : *high, degree));
      }
    }
    if (auto form = one_signed_form(terms, term, bases); form || !kept) return form;
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
