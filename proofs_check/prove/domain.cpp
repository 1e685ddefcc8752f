#include "proofs_check/prove/domain.hpp"

#include <fmt/core.h>

#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {
namespace {

/// Where phi' > 0 first seems to fail, going from 1 by that factor at a time.
double edge(const Direction& direction, double factor) {
  Componentwise<double> slope(Expr::apply(Op::guard, {direction.phi_prime(), direction.phi()}));
  double t = 1;
  while (std::abs(factor - 1) > 1e-15 && t > 1e-12 && t < 1e12) {
    if (!(slope.at(t * factor) > 0)) {
      factor = std::sqrt(factor);
    } else {
      t *= factor;
    }
  }
  return t;
}

std::string end_of_domain(const Direction& direction, bool upper) {
  const Expr t = Direction::t();
  const auto holds_up_to = [&](const std::optional<Rational>& end) {
    Condition range{upper ? at_most(1, t) : at_most(t, 1)};
    if (end) range.push_back(upper ? below(t, Expr(*end)) : below(Expr(*end), t));
    return prove({{"t"}, range, {below(0, Expr::apply(Op::guard, {direction.phi_prime(), direction.phi()}))}},
                 {.seconds = 2})
               .verdict == Verdict::proved;
  };
  if (holds_up_to(upper ? std::nullopt : std::optional<Rational>(0))) return upper ? "inf)" : "(0";
  const double found = edge(direction, upper ? 1.01 : 0.99);
  for (const Rational& end : {simplest_between(found * (1 - 1e-7), found * (1 + 1e-7)),
                              round_to_digits(found * (upper ? 1 - 1e-6 : 1 + 1e-6), 7)}) {
    const bool plain = bit_size(end) <= 16 || to_text(end).find('/') == std::string::npos;
    const std::string text = bit_size(end) <= 16 ? end.get_str() : to_text(end);
    if (plain && holds_up_to(end)) return upper ? text + ")" : "(" + text;
  }
  return upper ? "1]" : "[1";
}

}  // namespace

std::string domain_of(const Direction& direction) {
  return fmt::format("{}, {}", end_of_domain(direction, false), end_of_domain(direction, true));
}

}  // namespace hlcp::detail
