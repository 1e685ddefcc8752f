#include "proofs_check/prove/decide.hpp"

#include "core/parallel.hpp"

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

std::map<std::string, Decision> decide_claims(const ClaimsFile& file, double seconds) {
  std::vector<const Claim*> scalar;
  std::map<std::string, Decision> decisions;
  for (const Claim& claim : file.claims) {
    if (claim.scope != Scope::scalar) continue;
    scalar.push_back(&claim);
    decisions.try_emplace(claim.id);
  }
  parallel_for(scalar.size(),
               [&](std::size_t i) { decisions.at(scalar[i]->id) = decide_scalar(*scalar[i], seconds); });
  return decisions;
}

}  // namespace hlcp::detail
