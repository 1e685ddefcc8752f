#include "proofs_check/prove/algebra/search.hpp"

#include "proofs_check/checker/context.hpp"
#include "proofs_check/prove/algebra/bisection.hpp"
#include "proofs_check/prove/algebra/combination.hpp"
#include "proofs_check/prove/algebra/elimination.hpp"
#include "proofs_check/prove/algebra/premises.hpp"

namespace hlcp::detail {
namespace {

constexpr int max_depth = 300;
constexpr std::size_t first_allowance = 150;
constexpr std::size_t max_variants = 48;
constexpr std::size_t boxes_in_one_variable = 1000;
constexpr std::size_t boxes_in_several = 100;

struct Case {
  Branch branch;
  Premises premises;
  Elimination elimination;
};

/// A depth-first search over cases, in one order of the variables. It fails as soon as one case does.
class Search {
 public:
  Search(std::size_t variant, std::size_t& cases_left, Deadline deadline)
      : variant_(variant), cases_left_(cases_left), deadline_(deadline) {}

  std::optional<Disproof> refute(Case current, int depth) {
    if (cases_left_ == 0 || depth > max_depth) return std::nullopt;
    --cases_left_;
    Branch& branch = current.branch;
    std::optional<Disproof> found;
    while (!found && Clock::now() < deadline_) {
      const Progress progress = advance(current, found);
      if (std::holds_alternative<Stuck>(progress)) return std::nullopt;
      if (const auto* split = std::get_if<Split>(&progress)) {
        return by_cases(branch, *split, [&](Branch part) {
          return refute({std::move(part), current.premises, current.elimination}, depth + 1);
        });
      }
    }
    if (!found) return std::nullopt;
    found->uses.insert(current.premises.pinned().begin(), current.premises.pinned().end());
    found->prepend(branch.take_moves());
    return found;
  }

 private:
  /// Takes one step, which may end the case and so fill `found`.
  Progress advance(Case& current, std::optional<Disproof>& found) {
    auto& [branch, premises, elimination] = current;
    const auto for_law = premises.apply_laws(branch);
    branch.propagate();
    if (!branch.conflict() && !for_law) {
      const Progress progress = elimination.use_equations(branch);
      if (!std::holds_alternative<Stuck>(progress)) return progress;
    }
    found = close(branch, !for_law && elimination.between_variables());
    if (found) return Advanced{};
    if (for_law) return *for_law;
    if (branch.products().empty()) return elimination.step(branch);
    const TermId latest = *branch.products().rbegin();
    if (const auto split = branch.split_to_settle(branch.terms().factors(latest))) return *split;
    branch.retire(latest);
    return Advanced{};
  }

  /// Tries to end the branch at once, and harder if `thorough`.
  std::optional<Disproof> close(Branch& branch, bool thorough) {
    if (!branch.conflict()) combine_facts(branch, false);
    for (std::size_t x = 0; x < branch.terms().atoms().size() && !branch.conflict(); ++x) {
      if (auto found = bisect_once(branch, x, boxes_in_one_variable)) return found;
    }
    if (!branch.conflict() && thorough && variant_ % 2 == 1) combine_facts(branch, true);
    if (branch.conflict()) return Disproof::of_conflict(branch);
    return thorough && variant_ % 4 >= 2 ? bisect_once(branch, std::nullopt, boxes_in_several) : std::nullopt;
  }

  /// Bisects the facts in that variable alone, or all of them, unless that has failed before.
  std::optional<Disproof> bisect_once(const Branch& branch, std::optional<std::size_t> only,
                                      std::size_t boxes) {
    const Terms& terms = branch.terms();
    std::set<TermId> facts = branch.facts();
    if (only) std::erase_if(facts, [&](TermId fact) { return terms.variables(fact) != std::vector{*only}; });
    Branch::Signature question;
    for (const TermId fact : facts) question.emplace_back(fact, branch.signs(fact));
    if (std::ranges::all_of(facts, [&](TermId fact) { return terms.as_shift(fact).has_value(); }) ||
        failed_.contains(question)) {
      return std::nullopt;
    }
    auto found = bisect(branch, facts, boxes, deadline_);
    if (!found) failed_.insert(question);
    return found;
  }

  std::size_t variant_;
  std::size_t& cases_left_;
  Deadline deadline_;
  std::set<Branch::Signature> failed_;
};

/// A proof with no step but its last.
std::optional<Proof> evident_proof(const Obligation& obligation) {
  const Context context(obligation);
  for (const auto& [term, signs] : facts_at_failure(obligation)) {
    if (context.signs_of(term) == Signs()) return Proof{Contradiction{term}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Proof> find_algebraic_proof(const Obligation& obligation, std::size_t cases,
                                          Deadline deadline) {
  if (auto proof = evident_proof(obligation)) return proof;
  Workspace workspace{Terms(atoms_with_laws(obligation))};
  std::size_t allowance = first_allowance;
  for (std::size_t variant = 0; variant < max_variants && cases > 0 && Clock::now() < deadline; ++variant) {
    std::size_t cases_left = std::min(allowance, cases);
    cases -= cases_left;
    try {
      Branch branch(workspace);
      Premises premises(branch, obligation,
                        {.between_all = variant % 2 == 1,
                         .strict = variant % 4 >= 2,
                         .by_order = variant % 8 == 1 || variant % 8 == 7});
      const auto found = Search(variant, cases_left, deadline)
                             .refute({std::move(branch), std::move(premises), Elimination(variant / 2)}, 0);
      if (found) return found->proof();
    } catch (const TooLarge&) {
      cases_left = 0;  // another order may keep the polynomials small
    }
    if (variant % 4 == 3) allowance *= 2;
  }
  return std::nullopt;
}

}  // namespace hlcp::detail
