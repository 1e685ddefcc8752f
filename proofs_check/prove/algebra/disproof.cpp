#include "proofs_check/prove/algebra/disproof.hpp"

namespace hlcp::detail {

Disproof Disproof::of_conflict(const Branch& branch) {
  const TermId term = branch.conflict().value();
  return {{[&terms = branch.terms(), term](Proof& proof) {
            proof.emplace_back(Contradiction{terms.formula(term)});
          }},
          {term}};
}

void Disproof::prepend(std::vector<Move> moves) {
  for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
    if (!uses.contains(move->term)) continue;
    uses.insert(move->uses.begin(), move->uses.end());
    writers.push_back(std::move(move->write));
  }
}

Proof Disproof::proof() const {
  Proof inferences;
  for (auto write = writers.rbegin(); write != writers.rend(); ++write) (*write)(inferences);
  return inferences;
}

std::optional<Disproof> by_cases(Branch& branch, const Split& split,
                                 const std::function<std::optional<Disproof>(Branch)>& refute) {
  std::vector<Move> moves = branch.take_moves();
  const auto refute_with = [&](Signs signs) {
    Branch part = branch;
    part.assume(split.term, signs);
    return refute(std::move(part));
  };
  std::optional<Disproof> found = refute_with(split.signs);
  if (found && found->uses.contains(split.term)) {
    Disproof first = *std::exchange(found, refute_with(~split.signs));
    if (found && found->uses.contains(split.term)) {
      std::ranges::move(first.writers, std::back_inserter(found->writers));
      found->uses.merge(first.uses);
      found->writers.emplace_back([&terms = branch.terms(), split](Proof& proof) {
        proof.emplace_back(Cases{terms.formula(split.term), split.signs});
      });
    }
  }
  if (found) found->prepend(std::move(moves));
  return found;
}

}  // namespace hlcp::detail
