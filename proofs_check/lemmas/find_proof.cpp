#include "proofs_check/lemmas/find_proof.hpp"

#include "core/io/json.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/lemmas/formulas.hpp"
#include "proofs_check/lemmas/run_proof.hpp"
#include "proofs_check/lemmas/stage_prover.hpp"

namespace hlcp::detail {
namespace {

/// The time for a claim, and for one statement, as multiples of that in the options.
constexpr double claim_time = 3;
constexpr double statement_time = 0.2;

std::vector<const Claim*> lemmas_for(const ClaimsFile& file, const Claim& claim, const Settlements& settled) {
  std::vector<const Claim*> lemmas;
  for (const Claim& lemma : file.claims) {
    const auto found = settled.find(lemma.id);
    if (lemma.scope != Scope::step || lemma.id == claim.id || found == settled.end() ||
        found->second.evidence != Evidence::certificate || is_vacuous(found->second))
      continue;
    const bool is_waived = std::ranges::any_of(
        claim.waives, [&](const std::string& name) { return found->second.uses.contains(name); });
    // Such an id would be read as the number of a line, or as a fact.
    const bool is_hidden = lemma.id.find_first_not_of("0123456789") == std::string::npos ||
                           cited_claims({{.from = {lemma.id}}}, file.standing).empty() || lemma.id == "tau" ||
                           lemma.id == "kappa";
    if (!is_waived && !is_hidden) lemmas.push_back(&lemma);
  }
  return lemmas;
}

/// One list of lines for all stages: the lines of each in turn, unless they are the same.
std::vector<ProofLine> merged(std::vector<std::pair<std::string, std::vector<ProofLine>>> of_stages) {
  const auto text = [](const auto& entry) { return proof_as_json({.id = "", .proof = entry.second}); };
  if (std::ranges::all_of(of_stages,
                          [&](const auto& entry) { return text(entry) == text(of_stages.front()); }))
    return of_stages.front().second;
  std::vector<ProofLine> all;
  for (auto& [stage, proof] : of_stages) {
    const std::size_t before = all.size();
    for (ProofLine& line : proof) {
      line.stage = stage;
      for (std::string& name : line.from) {
        if (name.find_first_not_of("0123456789") == std::string::npos)
          name = std::to_string(before + std::stoul(name));
      }
      all.push_back(std::move(line));
    }
  }
  return all;
}

std::optional<Claim> with_lines(Quest& quest) {
  Claim claim = quest.claim;
  const std::vector<StageRule>& stages = quest.standing.algorithm.stages;
  std::vector<std::pair<std::string, std::vector<ProofLine>>> of_stages;
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    if (!claim.covers(stages[stage])) continue;
    Sketch sketch(quest, stage, claim.assume, claim.check);
    auto proof = StageProver(sketch).prove();
    if (!proof && stages[stage].nu && !names_any(sides(claim.assume), {"dxdy"}))
      quest.obstacle =
          "the class says nothing of a stage that changes the residual, so assume a bound on dxdy";
    if (!proof) return std::nullopt;
    of_stages.emplace_back(stages[stage].name, std::move(*proof));
  }
  claim.proof = merged(std::move(of_stages));
  return claim;
}

}  // namespace

FoundProof find_proof(const ClaimsFile& file, const Claim& claim, const Settlements& settled,
                      const ProverOptions& options) {
  Quest quest{file,
              claim,
              file.standing,
              lemmas_for(file, claim, settled),
              *options.memo,
              {},
              statement_time * options.seconds};
  const Algorithm& algorithm = file.standing.algorithm;
  quest.standing.fixes_tau = file.standing.has_method;
  const bool has_kappa = file.standing.has_method && algorithm.text.problem_class == ProblemClass::p_star &&
                         !algorithm.lacks_kappa() && !quest.waives("kappa");
  // A proof for every kappa comes first.
  for (const bool cites_kappa : {false, true}) {
    if (cites_kappa && !has_kappa) break;
    quest.standing.fixes_kappa = cites_kappa;
    quest.deadline = after(claim_time * options.seconds / (has_kappa ? 2 : 1));
    quest.obstacle.clear();
    if (auto proved = claim.scope == Scope::run ? with_induction(quest) : with_lines(quest))
      return {std::move(proved)};
  }
  return {std::nullopt, Clock::now() > quest.deadline ? "the time ran out" : quest.obstacle};
}

Settlement settle_alone(const ClaimsFile& file, const Claim& claim, ProverOptions options) {
  if (claim.has_proof()) return decide_claims(file, options, claim.id).at(claim.id);
  ProofMemo memo;
  options.memo = &memo;
  FoundProof found = find_proof(file, claim, {}, options);
  if (!found.claim) return {};
  ClaimsFile completed = file;
  completed.claims = {std::move(*found.claim)};
  note_fixed_values(completed);
  return decide_claims(completed, options).at(claim.id);
}

}  // namespace hlcp::detail
