#include "proofs_check/prove/decide.hpp"

#include <fmt/format.h>

#include "core/parallel.hpp"
#include "proofs_check/checker/lifting.hpp"
#include "proofs_check/checker/lifting_rules.hpp"

namespace hlcp::detail {
namespace {

bool is_proved_in(const Settlements& settlements, const Claim& claim) {
  return settlements.contains(claim.id) && settlements.at(claim.id).verdict == Verdict::proved;
}

Settlement decide_scalar(const Claim& claim, const ProverOptions& options) {
  if (claim.is_open()) return {{Verdict::undecided, "none", "its constant has no value"}};
  return prove(statement_of(claim), options);
}

/// Decides claims about steps and runs by their written proofs.
class StepProver {
 public:
  StepProver(const ClaimsFile& file, const ProverOptions& options, const Settlements& proved)
      : lifter_(file, [&options](const Claim&, std::size_t, const Statement& statement) {
          return discharge(statement, options);
        }) {
    for (const Claim& claim : file.claims) {
      if (claim.scope == Scope::step && is_proved_in(proved, claim)) {
        const Settlement& known = proved.at(claim.id);
        lifter_.recall(claim, {std::nullopt, known.uses, known.evidence.value(), known.cites});
      }
    }
  }

  Settlement decide(const Claim& claim) {
    if (!claim.ambiguities.empty())
      return {{Verdict::undecided, "none", describe_ambiguities(claim.ambiguities)}};
    if (!claim.has_proof()) return {{Verdict::undecided, "none", "it has no proof"}};
    const char* const method = claim.scope == Scope::run ? "induction" : "lifting";
    const Lifted& lifted = lifter_.lift(claim);
    if (lifted.gap) return {{Verdict::undecided, method, *lifted.gap}};
    const std::string detail =
        fmt::format("for all n; standing assumptions used: {}", fmt::join(lifted.uses, ", "));
    return {{.verdict = Verdict::proved, .method = method, .detail = detail, .evidence = lifted.evidence},
            lifted.proofs,
            lifted.cites,
            lifted.uses};
  }

 private:
  static std::optional<Proof> discharge(const Statement& statement, const ProverOptions& options) {
    if (const auto* known = options.memo != nullptr ? options.memo->find(statement) : nullptr;
        known != nullptr && *known)
      return *known;
    Settlement settlement = prove(statement, options);
    if (settlement.verdict == Verdict::refuted)
      throw ProofGap("it does not follow from what it cites, " + settlement.detail);
    if (settlement.verdict != Verdict::proved)
      throw ProofGap("the prover could not settle it (" + settlement.detail + ")");
    if (settlement.evidence != Evidence::certificate) return std::nullopt;
    if (options.memo != nullptr) options.memo->add(statement, settlement.proofs.front());
    return std::move(settlement.proofs.front());
  }

  Lifter lifter_;
};

}  // namespace

Settlements decide_claims(const ClaimsFile& file, const ProverOptions& options,
                          const std::optional<std::string>& only) {
  std::vector<const Claim*> claims;
  for (const Claim& claim : file.claims) {
    if (!only || claim.id == only) claims.push_back(&claim);
  }
  return decide_claims(file, claims, options);
}

Settlements decide_claims(const ClaimsFile& file, const std::vector<const Claim*>& claims,
                          const ProverOptions& options, const Settlements& known,
                          const OnDecision& on_decision) {
  std::vector<const Claim*> scalar;
  std::vector<const Claim*> others;
  for (const Claim* claim : claims) (claim->scope == Scope::scalar ? scalar : others).push_back(claim);
  Settlements all;
  std::vector<Settlement> of_scalar(scalar.size());
  // Proofs cite each other, so they make one task.
  const auto decide_others = [&] {
    StepProver prover(file, options, known);
    for (std::size_t i = 0; i < others.size(); ++i) {
      const Claim& claim = *others[i];
      if (all.contains(claim.id)) continue;
      Settlement& settlement = all.emplace(claim.id, prover.decide(claim)).first->second;
      if (on_decision) on_decision(claim, settlement);
      std::ranges::copy_if(settlement.cites, std::back_inserter(others),
                           [&](const Claim* cited) { return !is_proved_in(known, *cited); });
    }
  };
  parallel_for(scalar.size() + 1, [&](std::size_t i) {
    if (i == 0) return decide_others();
    of_scalar[i - 1] = decide_scalar(*scalar[i - 1], options);
    if (on_decision) on_decision(*scalar[i - 1], of_scalar[i - 1]);
  });
  for (std::size_t i = 0; i < scalar.size(); ++i) all.emplace(scalar[i]->id, std::move(of_scalar[i]));
  return all;
}

}  // namespace hlcp::detail
