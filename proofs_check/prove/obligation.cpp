#include "proofs_check/prove/obligation.hpp"

#include <algorithm>

namespace hlcp::detail {
namespace {

constexpr int max_exponent = 200;
constexpr int max_root = 16;

std::vector<Comparison> nonzero(const Expr& a) { return {below(0, a), below(a, 0)}; }

void require_for_power(const Expr& part, std::vector<Requirement>& all) {
  const Expr& base = part[0];
  const Expr& exponent = part[1];
  if (exponent.is_integer()) {
    if (exponent.value() < 0) all.push_back({part, nonzero(base)});
    return;
  }
  all.push_back({part, {at_most(0, base)}, exponent.is_number()});
  if (!exponent.is_number() || exponent.value() < 0)
    all.push_back({part, {below(0, base), below(0, exponent)}, exponent.is_number()});
}

}  // namespace

std::vector<Requirement> requirements(const std::vector<Expr>& roots) {
  std::vector<Requirement> all;
  for (const Expr& part : subexpressions(roots)) {
    if (part.op() == Op::divide && !(part[1].is_number() && part[1].value() != 0))
      all.push_back({part, nonzero(part[1])});
    if (part.op() == Op::sqrt) all.push_back({part, {at_most(0, part[0])}});
    if (part.op() == Op::log) all.push_back({part, {below(0, part[0])}});
    if (part.op() == Op::power) require_for_power(part, all);
  }
  return all;
}

bool is_algebraic(const Expr& part) {
  if (part.op() != Op::power) return part.op() != Op::exp && part.op() != Op::log && part.op() != Op::ceil;
  return part[1].is_number() && abs(part[1].value().get_num()) <= max_exponent &&
         part[1].value().get_den() <= max_root;
}

bool is_algebraic(const Obligation& obligation) {
  return std::ranges::all_of(
      std::array{&obligation.hypotheses, &obligation.alternatives}, [](const Condition* condition) {
        return std::ranges::all_of(subexpressions(sides(*condition)),
                                   [](const Expr& part) { return is_algebraic(part); });
      });
}

}  // namespace hlcp::detail
