#include "proofs_check/prove/decide.hpp"

#include "core/parallel.hpp"
#include "proofs_check/steps/lifting.hpp"

namespace hlcp::detail {
namespace {

Decision decide_scalar(const Claim& claim, double seconds) {
  const Statement statement = statement_of(claim);
  Decision decision = prove(statement, seconds);
  if (decision.verdict == Verdict::proved && !statement.hypotheses.empty() && is_vacuous(statement)) {
    decision.detail = "vacuous: no point meets the ranges and assumptions";
  }
  return decision;
}

}  // namespace

std::map<std::string, Decision> decide_claims(const ClaimsFile& file, double seconds,
                                              const std::optional<std::string>& only) {
  std::vector<const Claim*> scalar;
  std::map<std::string, Decision> decisions;
  for (const Claim& claim : file.claims) {
    if (only && claim.id != only) continue;
    if (claim.scope == Scope::scalar) scalar.push_back(&claim);
    if (claim.scope == Scope::scalar || !claim.proof.empty()) decisions.try_emplace(claim.id);
  }
  // Proofs cite each other, so they make one task.
  const auto lift_all = [&] {
    Lifter lifter(file, seconds);
    for (const Claim& claim : file.claims) {
      if (!claim.proof.empty() && decisions.contains(claim.id)) decisions.at(claim.id) = lifter.decide(claim);
    }
  };
  parallel_for(scalar.size() + 1, [&](std::size_t i) {
    if (i == 0) return lift_all();
    decisions.at(scalar[i - 1]->id) = decide_scalar(*scalar[i - 1], seconds);
  });
  return decisions;
}

}  // namespace hlcp::detail
