#include "proofs_check/prove/algebra/premises.hpp"

#include "proofs_check/checker/context.hpp"
#include "proofs_check/checker/range_forms.hpp"
#include "proofs_check/prove/support/regions.hpp"

namespace hlcp::detail {
namespace {

std::vector<Expr> atoms_in(const std::vector<Expr>& roots) {
  std::vector<Expr> atoms = subexpressions(roots);
  std::erase_if(atoms, [](const Expr& part) { return !is_atom(part); });
  return atoms;
}

std::vector<Expr> atoms_in(const Obligation& obligation) {
  std::vector<Expr> roots;
  for (const Fact& fact : facts_at_failure(obligation)) roots.push_back(fact.term);
  std::vector<Expr> atoms = atoms_in(roots);
  std::ranges::stable_partition(atoms, [](const Expr& atom) { return atom.op() == Op::variable; });
  return atoms;
}

bool is_exponential(const Expr& atom) { return atom.op() == Op::exp || atom.op() == Op::log; }

/// Bounds each atom that its laws do not define by its range over the box.
void enclose_atoms(Branch& branch, const Obligation& obligation) {
  const Box box = bounding_box(obligation);
  const WorkingPrecision precision(default_wide_bits);
  BoxEvaluator<Exact> evaluate(Derivatives(obligation.variables).variables());
  evaluate.set(box);
  for (const Expr& atom : atoms_in(obligation)) {
    constexpr std::array enclosed{Op::exp, Op::log, Op::power, Op::ceil, Op::sin, Op::cos, Op::atan, Op::pi};
    if (is_root(atom) || std::ranges::count(enclosed, atom.op()) == 0) continue;
    const Interval range = enclosure(evaluate(atom));
    for (const int side : {-1, 1}) {
      const double end = side < 0 ? range.lower() : range.upper();
      if (!range.valid() || !(std::abs(end) < 1e30)) continue;
      const Rational further = end + side * 1e-13 * std::abs(end);
      const Expr term =
          atom - Expr(side < 0 ? simplest_between(further, end) : simplest_between(end, further));
      branch.learn({branch.terms().of(term),
                    {},
                    [term](Proof& proof) {
                      proof.emplace_back(Enclose{term, 0, default_wide_bits});
                    }},
                   signs_in(evaluate(term)));
    }
  }
}

}  // namespace

std::vector<Expr> atoms_with_laws(const Obligation& obligation) {
  std::vector<Expr> roots = atoms_in(obligation);
  for (const Expr& atom : std::vector(roots)) {
    for (const Law& law : laws_of(atom, atom))
      roots.insert(roots.end(), {law.conclusion.term, law.premise.term});
  }
  return atoms_in(roots);
}

Premises::Premises(Branch& branch, const Obligation& obligation, Tangents tangents) : tangents_(tangents) {
  for (const auto& [term, signs] : facts_at_failure(obligation)) {
    branch.assume(branch.terms().of(term), signs);
    branch.propagate();  // a later fact may need to know that this divisor's factors are not 0
    introduce(term);
  }
  enclose_atoms(branch, obligation);
}

void Premises::expect(const Expr& term, const Expr& other) {
  std::vector<Law> laws = laws_of(term, other);
  if (!(term == other) && !laws.empty() && (is_exponential(term) || is_exponential(other))) {
    const bool by_order = tangents_.by_order && !(term == 1) && !(other == 1);
    if (by_order) laws.erase(laws.begin(), laws.begin() + 2);
    laws.resize(tangents_.strict ? 2 : 1, laws.front());
  }
  for (const Law& law : laws) pending_.push_back({{term, other}, law});
}

bool Premises::introduce(const Expr& formula) {
  const std::size_t before = atoms_.size();
  for (const Expr& atom : atoms_in({formula})) {
    if (std::ranges::count(atoms_, atom) != 0) continue;
    expect(atom, atom);
    std::vector<Expr> points{1};
    std::ranges::copy_if(atoms_, std::back_inserter(points),
                         [&](const Expr& other) { return tangents_.between_all || !is_exponential(other); });
    for (const Expr& point : points) {
      expect(atom, point);
      expect(point, atom);
    }
    atoms_.push_back(atom);
    if (atom.op() == Op::sin || atom.op() == Op::cos) introduce(pi());
  }
  return atoms_.size() > before;
}

std::optional<Split> Premises::apply_laws(Branch& branch) {
  Terms& terms = branch.terms();
  std::optional<Split> first;
  std::vector<Pending> waiting;
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    const auto [inference, law] = pending_[i];
    const TermId premise = terms.of(law.premise.term);
    const Signs known =
        law.premise.term.is_number() ? Signs::of(law.premise.term.value()) : branch.signs(premise);
    if (known.within(law.premise.signs)) {
      const TermId conclusion = terms.of(law.conclusion.term);
      branch.learn({conclusion, {premise}, [by = inference](Proof& proof) { proof.emplace_back(by); }},
                   law.conclusion.signs);
      if (introduce(law.conclusion.term)) pinned_.push_back(conclusion);
    } else if (!(known & law.premise.signs).empty()) {
      if (!first) first = {premise, law.premise.signs};
      waiting.push_back(pending_[i]);
    }
  }
  pending_ = std::move(waiting);
  return first;
}

}  // namespace hlcp::detail
