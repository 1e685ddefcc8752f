#include "proofs_check/prove/algebra/bisection.hpp"

#include "proofs_check/prove/support/regions.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t max_depth = 250;

Signs sign_at(const Polynomial& polynomial, const std::vector<Rational>& point) {
  Rational sum;
  for (auto [value, exponents] : polynomial.terms()) {
    for (std::size_t x = 0; x < point.size(); ++x) value *= power(point[x], static_cast<long>(exponents[x]));
    sum += value;
  }
  return Signs::of(sum);
}

Box box_of(const Branch& branch) {
  Box box(branch.terms().ring().variables());
  for (std::size_t x = 0; x < box.size(); ++x) {
    for (std::size_t end = 0; end < 2; ++end) {
      if (const auto& bound = branch.bounds(x).at(end))
        box[x].narrow(end, branch.terms().as_shift(bound->term)->value, !bound->signs.allows(0));
    }
  }
  return box;
}

/// Whether some point of the box is seen to meet these facts.
bool can_be_met(const Branch& branch, const std::vector<TermId>& facts, const Box& box) {
  const Terms& terms = branch.terms();
  std::vector<Rational> point = centre_of(box);
  const auto met = [&](TermId fact) {
    return sign_at(terms.polynomial(fact), point).within(branch.signs(fact));
  };
  if (std::ranges::all_of(facts, met)) return true;
  if (facts.size() > 1) return false;
  // One polynomial that changes its sign takes all three.
  Signs seen = sign_at(terms.polynomial(facts.front()), point);
  for (std::size_t end = 0; end < 2; ++end) {
    for (std::size_t x = 0; x < box.size(); ++x) point[x] = box[x].ends.at(end).value_or(point[x]);
    seen = seen | sign_at(terms.polynomial(facts.front()), point);
  }
  return sign::nonzero.within(seen);
}

std::optional<Disproof> halve(Branch branch, std::size_t depth, std::size_t& boxes, Deadline deadline) {
  Terms& terms = branch.terms();
  branch.propagate();
  if (branch.conflict()) {
    Disproof found = Disproof::of_conflict(branch);
    found.prepend(branch.take_moves());
    return found;
  }
  const Box box = box_of(branch);
  std::vector<TermId> open;
  std::set<std::size_t> variables;
  for (const TermId fact : branch.facts()) {
    if (terms.as_shift(fact)) continue;
    open.push_back(fact);
    std::ranges::copy_if(terms.variables(fact), std::inserter(variables, variables.end()),
                         [&](std::size_t x) { return !box[x].is_point(); });
  }
  if (variables.empty() || boxes == 0 || depth > max_depth || Clock::now() > deadline ||
      can_be_met(branch, open, box)) {
    return std::nullopt;
  }
  --boxes;
  const std::size_t x = *std::next(variables.begin(), static_cast<long>(depth % variables.size()));
  return by_cases(branch, {terms.shift(x, inner_point(box[x])), sign::nonpositive},
                  [&](Branch half) { return halve(std::move(half), depth + 1, boxes, deadline); });
}

}  // namespace

std::optional<Disproof> bisect(Branch branch, const std::set<TermId>& facts, std::size_t boxes,
                               Deadline deadline) {
  branch.take_moves();
  for (const std::set<TermId>& all : {branch.facts(), branch.products()}) {
    for (const TermId term : all) {
      if (!facts.contains(term)) branch.retire(term);
    }
  }
  return halve(std::move(branch), 0, boxes, deadline);
}

}  // namespace hlcp::detail
