#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "experiments/reproduce/ledger.hpp"
#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/audit_json.hpp"
#include "proofs_check/claims/decision_json.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/coq/outcome_json.hpp"
#include "proofs_check/tighten/bracket.hpp"
#include "proofs_check/tighten/theorem.hpp"

namespace hlcp::detail {

Json json_of(const Ledger& ledger) {
  Json document = new_document();
  document.update({{"title", ledger.file->title},
                   {"conclusion", conclusion(ledger)},
                   {"method", json_of(ledger.file->standing.algorithm.text)},
                   {"claims", Json::array()},
                   {"readings", Json::array()},
                   {"pasted", json_of(ledger.file->all_pasted())},
                   {"definitions", Json::object()},
                   {"start", Json::array()},
                   {"failed_runs", ledger.failed_runs()}});
  for (const StartCondition& condition : ledger.file->standing.start)
    document["start"].push_back(condition.text.text);
  for (const auto& [name, definition] : ledger.file->definitions)
    document["definitions"][signature(name, definition)] = definition.body.text;
  for (const auto& [where, text, read] : ledger.file->readings)
    document["readings"].push_back({{"where", where}, {"text", text}, {"read", read}});
  for (const LedgerEntry& entry : ledger.entries) {
    Json claim = json_of(verdict_of(*entry.claim, entry.decision));
    std::set<std::string> cites;
    for (const Claim* cited : ledger.settlements.at(entry.claim->id).cites) cites.insert(cited->id);
    claim.update({{"cites", cites}, {"waives", entry.claim->waives}});
    if (entry.claim->scope != Scope::scalar) {
      claim["checks"] = json_of(entry.checks);
      claim["checks"].update({{"smallest_margin_in", entry.tightest_case},
                              {"violated_outside_assumptions", entry.violated_outside}});
      if (const auto& margin = entry.moving_margin) {
        claim["checks"].update({{"moving_margin", json_of(margin->value)},
                                {"moving_margin_at", margin->k},
                                {"moving_margin_in", entry.tightest_moving_case}});
      }
    }
    if (const auto& stress = entry.stress) {
      claim["stress"] = {{"held", stress->held},
                         {"violated", stress->violated},
                         {"undecided", stress->undecided},
                         {"closeness", or_null(stress->closeness)},
                         {"gap", stress->gap},
                         {"state", stress->state},
                         {"witness", stress->witness.string()}};
    }
    if (ledger.coq) claim["coq"] = json_of(ledger.coq->claims.at(document["claims"].size()));
    document["claims"].push_back(claim);
  }
  for (const CaseRun& run : ledger.cases) {
    for (std::size_t a = 0; a < run.results.size(); ++a) {
      const AuditResult& result = run.results.at(a);
      document["runs"].push_back({{"name", run.name},
                                  {"arith", arithmetic_names()[a]},
                                  {"n", result.n},
                                  {"status", name_of(result.status)},
                                  {"iterations", result.iterations},
                                  {"iteration_bound", or_null(result.iteration_bound)},
                                  {"violations", total(result, &ClaimReport::violated)},
                                  {"within_assumptions", within(result.assumptions)}});
    }
  }
  if (const auto& constants = ledger.constants) {
    document["step_constants"] = {{"min_n", StepConstants::min_n},
                                  {"stated_c", or_null(constants->stated)},
                                  {"proved_c", or_null(constants->proved)},
                                  {"refuted_c", or_null(constants->refuted)},
                                  {"no_safe_c", constants->none_is_safe}};
  }
  if (const auto& improvement = ledger.improvement) {
    Json& theorem = document["safe_step"] = {{"verdict", improvement->flaw ? "undecided" : "proved"},
                                             {"c", nearest_double(improvement->certificate.c)},
                                             {"min_n", improvement->certificate.min_n},
                                             {"stated_c", or_null(stated_c(ledger.file->standing.algorithm))},
                                             {"theorem", theorem_text(improvement->certificate)},
                                             {"theorem_parts", theorem_parts(improvement->certificate)},
                                             {"violations", improvement->violations()}};
    for (const auto& [name, result] : improvement->runs) theorem["iterations"][name] = result.iterations;
    if (ledger.coq) {
      for (const coq::Outcome& outcome : ledger.coq->safe_step) theorem["coq"].push_back(json_of(outcome));
    }
  }
  return document;
}

}  // namespace hlcp::detail
