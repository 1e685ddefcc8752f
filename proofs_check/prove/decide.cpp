#include "proofs_check/prove/decide.hpp"

#include <fmt/format.h>

#include "core/parallel.hpp"
#include "proofs_check/checker/lifting.hpp"
#include "proofs_check/checker/lifting_rules.hpp"

namespace hlcp::detail {
namespace {

Settlement decide_scalar(const Claim& claim, const ProverOptions& options) {
  if (claim.is_open()) return {{Verdict::undecided, "none", "its constant has no value"}};
  Statement statement = statement_of(claim);
  Settlement settlement = prove(statement, options);
  statement.conclusion = {below(1, 0)};
  statement.presumes_defined = true;
  if (settlement.verdict == Verdict::proved && !statement.hypotheses.empty() && is_quickly_proved(statement))
    settlement.detail = "vacuous: no point meets the ranges and assumptions";
  return settlement;
}

/// Decides claims about steps and runs by their written proofs.
class StepProver {
 public:
  StepProver(const ClaimsFile& file, const ProverOptions& options)
      : lifter_(file, [&options](const Claim&, std::size_t, const Statement& statement) {
          return discharge(statement, options);
        }) {}

  Settlement decide(const Claim& claim) {
    if (!claim.ambiguities.empty())
      return {{Verdict::undecided, "none", describe_ambiguities(claim.ambiguities)}};
    if (!claim.has_proof()) return {{Verdict::undecided, "none", "it has no proof"}};
    const char* const method = claim.scope == Scope::run ? "induction" : "lifting";
    const Lifted& lifted = lifter_.lift(claim);
    if (lifted.gap) return {{Verdict::undecided, method, *lifted.gap}};
    const std::string detail = vacuous(claim) ? "vacuous: no step meets the assumptions"
                                              : fmt::format("for all n; standing assumptions used: {}",
                                                            fmt::join(lifted.uses, ", "));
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

  [[nodiscard]] bool vacuous(const Claim& claim) const {
    try {
      return is_quickly_proved(lifter_.vacuity(claim));
    } catch (const ProofGap&) {
      return false;
    }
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
                          const ProverOptions& options) {
  std::vector<const Claim*> scalar;
  std::vector<const Claim*> others;
  for (const Claim* claim : claims) (claim->scope == Scope::scalar ? scalar : others).push_back(claim);
  Settlements all;
  std::vector<Settlement> of_scalar(scalar.size());
  // Proofs cite each other, so they make one task.
  const auto decide_others = [&] {
    StepProver prover(file, options);
    for (std::size_t i = 0; i < others.size(); ++i) {
      const Claim& claim = *others[i];
      if (all.contains(claim.id)) continue;
      const auto& cites = all.emplace(claim.id, prover.decide(claim)).first->second.cites;
      others.insert(others.end(), cites.begin(), cites.end());
    }
  };
  parallel_for(scalar.size() + 1, [&](std::size_t i) {
    if (i == 0) return decide_others();
    of_scalar[i - 1] = decide_scalar(*scalar[i - 1], options);
  });
  for (std::size_t i = 0; i < scalar.size(); ++i) all.emplace(scalar[i]->id, std::move(of_scalar[i]));
  return all;
}

}  // namespace hlcp::detail
