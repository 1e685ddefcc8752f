#include "proofs_check/checker/lifting.hpp"

#include <fmt/format.h>

#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/induction.hpp"
#include "proofs_check/checker/lifting_rules.hpp"

namespace hlcp::detail {
namespace {

/// Throws ProofGap unless the lines show the check.
void follow(Derivation& derivation, const std::vector<ProofLine>& proof, const Condition& check,
            Lifted& result) {
  for (std::size_t i = 0; i < proof.size(); ++i) {
    ProofLine line = proof[i];
    if (line.show.empty()) line.show = check;
    try {
      derivation.add(line);
    } catch (const ProofGap& gap) {
      throw ProofGap(fmt::format("line {} of its proof fails: {}", i + 1, gap.what()));
    }
  }
  if (!derivation.shows(check)) throw ProofGap("no line of its proof shows the check");
  result.uses.insert(derivation.uses().begin(), derivation.uses().end());
}

void require_step(Grounds grounds, const Condition& invariant) try {
  grounds.before_any_step = true;
  const Condition defined = existence_of_step(grounds.standing->algorithm, grounds.stage);
  Derivation(std::move(grounds), invariant).add({.show = defined, .from = {"assume"}});
} catch (const ProofGap& gap) {
  throw ProofGap(std::string("the invariant does not show that p and the length of the step are defined: ") +
                 gap.what());
}

}  // namespace

Lifter::Lifter(const ClaimsFile& file, Discharge discharge) : file_(file), discharge_(std::move(discharge)) {
  const Algorithm& algorithm = file.standing.algorithm;
  for (std::size_t stage = 0; stage < algorithm.stages.size(); ++stage)
    models_.emplace_back(algorithm, stage);
  for (const Claim& claim : file.claims) {
    if (claim.scope == Scope::step) step_claims_.emplace(claim.id, &claim);
  }
}

const Claim* Lifter::step_claim(const std::string& id) const {
  return step_claims_.contains(id) ? step_claims_.at(id) : nullptr;
}

const Claim* Lifter::next_to_lift(const Claim& claim) const {
  std::set<std::string> ids = cited_claims(claim.proof, file_.standing);
  for (const InductionStage& stage : claim.induction) ids.merge(cited_claims(stage.proof, file_.standing));
  for (const std::string& id : ids) {
    if (const Claim* cited = step_claim(id); cited != nullptr && !outcomes_.contains(cited)) return cited;
  }
  return nullptr;
}

Grounds Lifter::grounds_for(const Claim& claim, std::size_t stage, Lifted& result) const {
  const auto proved_claim = [this, &result](const std::string& id) -> const Claim& {
    const Claim* cited = step_claim(id);
    if (cited == nullptr)
      throw ProofGap(fmt::format("'{}' is no earlier line, axiom, standing assumption or step claim", id));
    const Lifted& outcome = outcomes_.at(cited);
    if (outcome.gap) throw ProofGap(fmt::format("it cites {}, which is not proved", id));
    result.uses.insert(outcome.uses.begin(), outcome.uses.end());
    result.evidence = std::min(result.evidence, outcome.evidence);
    result.cites.insert(cited);
    return *cited;
  };
  const auto establish = [this, &claim, &result](const Statement& statement) {
    auto proof = discharge_(claim, result.proofs.size(), statement);
    if (!proof) {
      result.evidence = Evidence::solvers;
    } else if (const auto flaw = find_flaw(statement, *proof)) {
      throw ProofGap("its certificate is rejected, at " + *flaw);
    }
    result.proofs.push_back(std::move(proof).value_or(Proof()));
  };
  return {&file_.standing, stage, &models_[stage], proved_claim, establish};
}

Lifted Lifter::at_each_stage(const Claim& claim) const {
  const std::vector<StageRule>& stages = file_.standing.algorithm.stages;
  Lifted result{.uses = {"direction"}};
  std::string place;
  try {
    if (!claim.ambiguities.empty()) throw ProofGap(describe_ambiguities(claim.ambiguities));
    const bool of_runs = claim.scope == Scope::run;
    if (of_runs) {
      InductionPart opening = opening_of(file_.standing, claim);
      place = "at the start, ";
      Grounds grounds = grounds_for(claim, 0, result);
      grounds.before_any_step = true;
      Derivation derivation(grounds, opening.assume);
      follow(derivation, claim.proof, opening.check, result);
      result.uses.merge(opening.uses);
    }
    for (std::size_t stage = 0; stage < stages.size(); ++stage) {
      if (!claim.covers(stages[stage])) continue;
      place = of_runs || (!claim.stage && stages.size() > 1)
                  ? fmt::format("at the stage {}, ", stages[stage].name)
                  : "";
      const InductionPart part = of_runs ? step_of(claim, stage) : InductionPart{claim.assume, claim.check};
      if (of_runs) require_step(grounds_for(claim, stage, result), part.assume);
      Derivation derivation(grounds_for(claim, stage, result), part.assume);
      follow(derivation, of_runs ? claim.induction[stage].proof : claim.proof, part.check, result);
    }
  } catch (const ProofGap& gap) {
    return {.gap = place + gap.what()};
  }
  for (const std::string& waived : claim.waives) {
    if (result.uses.contains(waived))
      return {.gap = fmt::format("its proof uses the assumption '{}', which it waives", waived)};
  }
  return result;
}

// A chain of citations may be longer than the call stack is deep.
const Lifted& Lifter::lift(const Claim& claim) {
  std::vector<const Claim*> waiting;
  if (!outcomes_.contains(&claim)) waiting.push_back(&claim);
  while (!waiting.empty()) {
    const Claim& current = *waiting.back();
    // It counts as unproved until it is done, so that no circle of citations proves anything.
    Lifted& outcome = outcomes_[&current] = {.gap = "its proof cites itself"};
    if (const Claim* cited = next_to_lift(current)) {
      waiting.push_back(cited);
      continue;
    }
    outcome = at_each_stage(current);
    waiting.pop_back();
  }
  return outcomes_.at(&claim);
}

}  // namespace hlcp::detail
