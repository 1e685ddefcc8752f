#include <fmt/core.h>

#include "core/expr/suggest.hpp"
#include "core/io/json.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/decision_json.hpp"
#include "proofs_check/prove/record.hpp"

namespace hlcp::detail {

ExitStatus execute(const ProveArguments& arguments, bool json) {
  const ClaimsFile file = load_claims(arguments.claims);
  if (file.claims.empty()) throw InputError(file.name + ": there is no [[claim]] in it");
  if (arguments.only && file.find(*arguments.only) == nullptr) {
    throw InputError(fmt::format("{}: there is no claim '{}'{}", file.name, *arguments.only,
                                 suggestion(*arguments.only, file.ids())));
  }
  Settlements decisions = decide_claims(file, {arguments.seconds, arguments.strict}, arguments.only);
  if (!arguments.out.empty()) record_settlements(file, decisions, arguments.out);
  Json document = new_document();
  std::vector<std::vector<std::string>> rows{{"claim", "verdict", "method", "evidence", ""}};
  std::map<Verdict, std::size_t> counts;
  bool recorded = false;
  for (const Claim& claim : file.claims) {
    if (arguments.only && claim.id != arguments.only) continue;
    const Decision& decision = decisions.at(claim.id);
    ++counts[decision.verdict];
    recorded = recorded || !decision.certificate_file.empty();
    document["claims"].push_back(json_of(claim, decision));
    rows.push_back({claim.id, std::string(name_of(decision.verdict)), decision.method,
                    evidence_text(decision), decision.detail});
    if (is_vacuous(decision)) warn(claim.id + " is " + decision.detail);
  }
  if (json) {
    print_json(document);
  } else {
    print_table(rows);
    fmt::print("\n{} proved, {} refuted, {} undecided.\n", counts[Verdict::proved], counts[Verdict::refuted],
               counts[Verdict::undecided]);
    if (recorded) fmt::print("Recheck any file under {} with: hlcp verify FILE\n", arguments.out);
  }
  if (counts[Verdict::refuted] > 0) return violated;
  return counts[Verdict::undecided] > 0 ? no_answer : clean;
}

}  // namespace hlcp::detail
