#include "proofs_check/checker/laws.hpp"

#include "core/arith/rational.hpp"
#include "proofs_check/checker/fractions.hpp"

namespace hlcp::detail {
namespace {

using namespace sign;

constexpr int max_root_exponent = 200;
constexpr int max_root_degree = 16;

Expr logarithm(const Expr& x) { return Expr::apply(Op::log, {x}); }

/// z is `high` where `excess` >= 0, and else `low`.
std::vector<Law> choice(const Expr& z, const Expr& excess, const Expr& high, const Expr& low) {
  return {{{z - high, zero}, {excess, nonnegative}}, {{z - low, zero}, {excess, negative}}};
}

std::vector<Law> laws_of_power(const Expr& z) {
  const Expr& base = z[0];
  if (is_root(z)) {
    const Rational exponent = z.op() == Op::sqrt ? ratio(1, 2) : z[1].value();
    const Expr top(Rational(exponent.get_num()));
    const Expr bottom(Rational(exponent.get_den()));
    return {{{z, nonnegative}}, {{pow(z, bottom) - pow(base, top), zero}}};
  }
  return {{{z, positive}, {base, positive}},
          {{logarithm(z) - z[1] * logarithm(base), zero}, {base, positive}},
          {{z * z[1], zero}, {base, zero}},
          // Bernoulli's inequality: the second derivative in the base has the sign of w(w - 1).
          {{z[1] * (z[1] - 1) * (z - 1 - z[1] * (base - 1)), nonnegative}, {base, positive}}};
}

std::vector<Law> laws_of_wave(const Expr& z) {
  const Expr& u = z[0];
  // It is positive on the arch of the wave that begins or peaks at 0.
  const Expr arch = z.op() == Op::sin ? u * (pi() - u) : (pi() - 2 * u) * (pi() + 2 * u);
  return {{{1 - z, nonnegative}},
          {{1 + z, nonnegative}},
          {{z.op() == Op::sin ? sqr(u) - sqr(z) : 2 * z - 2 + sqr(u), nonnegative}},
          {{z, nonnegative}, {arch, nonnegative}},
          {{z, positive}, {arch, positive}}};
}

/// The value of a formula that is the same small integer wherever it is defined.
std::optional<Expr> as_integer(const Expr& e) try {
  Fractions fractions(outer_atoms({e}));
  const auto& [top, bottom] = fractions(e);
  if (bottom.is_zero()) return std::nullopt;
  const Expr value(Rational(top.leading_coefficient() / bottom.leading_coefficient()));
  const bool fits = value.is_integer() && abs(value.value()) <= max_root_exponent;
  return fits && top == bottom * value.value() ? std::optional(value) : std::nullopt;
} catch (const TooLarge&) {
  return std::nullopt;
}

std::vector<Law> laws_of_one_base(const Expr& a, const Expr& b) {
  const Expr& base = a[0];
  if (const auto gap = as_integer(a[1] - b[1])) return {{{a - b * pow(base, *gap), zero}, {base, positive}}};
  if (const auto sum = as_integer(a[1] + b[1])) return {{{a * b - pow(base, *sum), zero}, {base, positive}}};
  return {};
}

std::vector<Law> laws_of_one(const Expr& z) {
  switch (z.op()) {
    case Op::sqrt:
    case Op::power:
      return laws_of_power(z);
    case Op::abs: {
      std::vector<Law> laws = choice(z, z[0], z[0], -z[0]);
      laws.push_back({{z, nonnegative}});
      return laws;
    }
    case Op::max:
      return choice(z, z[0] - z[1], z[0], z[1]);
    case Op::min:
      return choice(z, z[0] - z[1], z[1], z[0]);
    case Op::exp:
      return {{{z, positive}}};
    case Op::sin:
    case Op::cos:
      return laws_of_wave(z);
    case Op::atan:
      return {{{pi() - 2 * z, positive}},
              {{pi() + 2 * z, positive}},
              {{sqr(z[0]) - sqr(z), nonnegative}},
              {{z, positive}, {z[0], positive}},
              {{z, negative}, {z[0], negative}}};
    case Op::pi:
      if (!(z == pi())) return {};
      return {{{z - Expr(ratio(333, 106)), positive}}, {{z - Expr(ratio(355, 113)), negative}}};
    case Op::ceil:
      return {{{z - z[0], nonnegative}},
              {{z[0] + 1 - z, positive}},
              {{z - 1, nonnegative}, {z[0], positive}},
              {{z, nonpositive}, {z[0], nonpositive}}};
    default:
      return {};
  }
}

/// x = exp(l).
struct ExponentialPoint {
  Expr l, x;
};

std::optional<ExponentialPoint> as_point(const Expr& term) {
  if (term == 1) return ExponentialPoint{0, 1};
  if (term.op() == Op::exp) return ExponentialPoint{term[0], term};
  if (term.op() == Op::log) return ExponentialPoint{term, term[0]};
  return std::nullopt;
}

}  // namespace

std::vector<Law> laws_of(const Expr& term, const Expr& other) {
  if (term == other) return laws_of_one(term);
  if (term.op() == Op::power && other.op() == Op::power && term[0] == other[0])
    return laws_of_one_base(term, other);
  if (term.op() == Op::sin && other.op() == Op::cos && term[0] == other[0])
    return {{{sqr(term) + sqr(other) - 1, zero}}};
  const auto a = as_point(term);
  const auto b = as_point(other);
  if (!a || !b) return {};
  // exp is strictly convex: it lies above its tangent at b, and touches it only there.
  const Expr excess = a->x - b->x * (1 + a->l - b->l);
  return {{{excess, nonnegative}},
          {{excess, positive}, {a->x - b->x, nonzero}},
          {{a->x - b->x, nonnegative}, {a->l - b->l, nonnegative}},
          {{a->x - b->x, positive}, {a->l - b->l, positive}}};
}

std::optional<Fact> domain_of_part(const Expr& part) {
  if (part.op() == Op::divide) return Fact{part[1], nonzero};
  if (part.op() == Op::sqrt) return Fact{part[0], nonnegative};
  if (part.op() == Op::log) return Fact{part[0], positive};
  if (part.op() != Op::power) return std::nullopt;
  const Expr& exponent = part[1];
  if (exponent.is_integer())
    return exponent.value() < 0 ? std::optional(Fact{part[0], nonzero}) : std::nullopt;
  return Fact{part[0], exponent.is_number() && exponent.value() > 0 ? nonnegative : positive};
}

bool is_root(const Expr& part) {
  if (part.op() != Op::power) return part.op() == Op::sqrt;
  return part[1].is_number() && !part[1].is_integer() &&
         abs(part[1].value().get_num()) <= max_root_exponent && part[1].value().get_den() <= max_root_degree;
}

}  // namespace hlcp::detail
