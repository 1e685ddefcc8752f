#include <fmt/core.h>

#include "core/io/json.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "proofs_check/claims/decision_json.hpp"
#include "proofs_check/draft/library.hpp"

namespace hlcp::detail {

ExitStatus execute(const ProveArguments& arguments, bool json) {
  const ClaimsFile file = load_claims(arguments.claims);
  if (!json) print_pasted(file.all_pasted());
  const std::vector<ClaimVerdict> verdicts =
      prove_claims(file, {arguments.seconds, arguments.strict, arguments.out}, arguments.only);
  Json document = new_document();
  std::vector<std::vector<std::string>> rows{{"claim", "verdict", "method", "evidence", ""}};
  std::map<Verdict, std::size_t> counts;
  bool recorded = false;
  bool has_problems = false;
  document["pasted"] = json_of(file.all_pasted());
  for (const ClaimVerdict& decision : verdicts) {
    const ClaimText& claim = decision.claim;
    ++counts[decision.verdict];
    recorded = recorded || !decision.certificate_file.empty();
    has_problems = has_problems || (claim.scope != "scalar" &&
                                    (decision.verdict == Verdict::refuted || decision.refuted_constant));
    if (!json && !decision.found_proof.empty())
      fmt::print("# Found for {}, to paste at the end of its [[claim]]:\n{}\n", dump(claim.id),
                 decision.found_proof);
    document["claims"].push_back(json_of(decision));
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
    if (recorded) fmt::print("Recheck a certificate under {} with: hlcp verify FILE\n", arguments.out);
    if (has_problems && arguments.out.empty())
      fmt::print("--out DIR writes the problems on which claims fail.\n");
    if (has_problems && !arguments.out.empty())
      fmt::print("Replay a problem under {}/counterexamples with: hlcp audit FILE\n", arguments.out);
  }
  if (counts[Verdict::refuted] > 0) return violated;
  return counts[Verdict::undecided] > 0 ? no_answer : clean;
}

}  // namespace hlcp::detail
