#include "proofs_check/checker/laws.hpp"

#include "core/arith/rational.hpp"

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
          {{z * z[1], zero}, {base, zero}}};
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
  const auto a = as_point(term);
  const auto b = as_point(other);
  if (!a || !b) return {};
  // exp is strictly convex: it lies above its tangent at b, and touches it only there.
  const Expr excess = a->x - b->x * (1 + a->l - b->l);
  return {{{excess, nonnegative}}, {{excess, positive}, {a->x - b->x, nonzero}}};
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
