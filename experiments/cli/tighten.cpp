// The commands about the largest safe step: worst-case and tighten.

#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/file_names.hpp"
#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/method_text.hpp"
#include "proofs_check/steps/domain.hpp"
#include "proofs_check/tighten/bracket.hpp"
#include "proofs_check/tighten/theorem.hpp"

namespace hlcp::detail {
namespace {

std::string write_in(const std::string& folder, const std::string& name, std::string_view contents) {
  const std::filesystem::path path = std::filesystem::absolute(folder).lexically_normal() / name;
  write_file(path, contents);
  return path.string();
}

bool has_stages(const StepWitness& witness) { return witness.plan.algorithm.stages.size() > 1; }

std::string effect_of(const StepWitness& witness) {
  return witness.escapes ? "leaves the interior or the domain of the direction"
                         : fmt::format("ends with delta = {}", brief(witness.delta_next));
}

/// How far the step ends out, as a share of the stage's radius.
double excess_of(const StepWitness& witness) {
  const auto radius = evaluate<double>(witness.plan.algorithm.with_constants(witness.stage().within));
  return witness.escapes || !defined(witness.delta_next) ? double{infinity}
                                                         : approximate(witness.delta_next) / radius;
}

Json entry_of(const StepWitness& witness, const std::string& path) {
  return {{"stage", witness.stage().name},
          {"delta_next", witness.escapes ? Json("inf") : Json(approximate(witness.delta_next))},
          {"delta_next_enclosure", json_of(Real(witness.delta_next))},
          {"escapes", witness.escapes},
          {"exceeds_tau", witness.unsafe},
          {"witness", path}};
}

void print_worst_step(const StepWitness& witness, const std::string& path) {
  const Algorithm& algorithm = witness.plan.algorithm;
  const auto radius = [&](const Expr& formula) { return to_text(algorithm.with_constants(formula)); };
  const std::string rule = witness.broken_rule();
  const std::string unsafe =
      rule.empty() ? "So this theta is not safe." : "So this theta does not lead " + rule + '.';
  print_paragraph(fmt::format(
      "At n = {} and theta = {}, the worst step found{} from delta <= {} {}{}. {}", witness.problem.q.size(),
      algorithm.text.theta.empty() ? RunOptions().theta : algorithm.text.theta,
      has_stages(witness) ? " of the stage " + witness.stage().name : "",
      radius(algorithm.radius_before(witness.plan.first_stage)), effect_of(witness),
      has_stages(witness) ? ", where " + radius(witness.stage().within) + " is allowed" : "",
      witness.unsafe ? unsafe : "A search proves no upper bound; `hlcp tighten` does."));
  fmt::print("Replay it with: hlcp audit {} --max-iter 1\n", path);
}

/// The answer of `tighten`, for programs and for people.
struct Reply {
  Json document = new_document();
  std::vector<std::string> lines;
};

Reply describe_task(const Algorithm& algorithm, std::size_t min_n) {
  const auto direction = algorithm.direction();
  const std::string domain = direction ? domain_of(*direction) : "";
  const Expr tau = algorithm.with_constants(symbol::tau());
  const std::string of_class = class_text(algorithm.text.problem_class, algorithm.kappa);
  Reply reply;
  reply.document.update({{"direction", direction ? Json(direction->text()) : Json()},
                         {"domain", direction ? Json(domain) : Json()},
                         {"class", of_class},
                         {"method", json_of(algorithm.text)},
                         {"min_n", min_n},
                         {"tau", evaluate<double>(tau)},
                         {"stated_c", or_null(stated_c(algorithm))}});
  for (const char* key : {"no_safe_c", "proved_c", "certificate", "theorem", "refuted_c", "refuted_at_n",
                          "refuted_stage", "witness"})
    reply.document[key] = nullptr;
  reply.lines.push_back(has_short_form(algorithm)
                            ? fmt::format("phi(t) = {} has phi' > 0 for t in {}; tau = {}.",
                                          direction->text(), domain, constant_text(tau))
                            : fmt::format("The method: {}. The class is {}, and tau = {}.",
                                          describe_steps(algorithm), of_class, constant_text(tau)));
  return reply;
}

void add_proof(Reply& reply, const SafeStep& proved, const std::string& folder) {
  const auto& [certificate, reason] = proved;
  if (!certificate) {
    reply.document["reason"] = reason;
    reply.lines.push_back(fmt::format("No c was proved: {}.", reason));
    return;
  }
  const std::string path = write_in(folder, "certificate.json", to_json(*certificate));
  reply.document.update({{"proved_c", nearest_double(certificate->c)},
                         {"certificate", path},
                         {"theorem", theorem_text(*certificate)}});
  reply.lines.insert(reply.lines.end(), {"", "Theorem. " + theorem_text(*certificate), "",
                                         fmt::format("Proved: c = {}. Recheck it with: hlcp verify {}",
                                                     to_text(certificate->c), path)});
}

void add_refutation(Reply& reply, const Refutation& refutation, const std::string& folder) {
  const StepWitness& witness = refutation.witness;
  const std::size_t n = witness.problem.q.size();
  const std::string path = write_in(folder, "witness.json", witness_json(witness));
  reply.document.update({{"refuted_c", nearest_double(refutation.c)},
                         {"refuted_at_n", n},
                         {"refuted_stage", witness.stage().name},
                         {"witness", path}});
  reply.lines.push_back(fmt::format(
      "Refuted: c = {}. At n = {} a step{} {}: hlcp audit {}", to_text(refutation.c), n,
      has_stages(witness) ? " of the stage " + witness.stage().name : "", effect_of(witness), path));
  if (!witness.unsafe_for_every_c) return;
  const std::string rule = witness.broken_rule();
  reply.lines.push_back(
      fmt::format("No c {}: that step fails before mu is updated, and so for every c once n is large.",
                  rule.empty() ? "is safe" : "leads " + rule));
}

}  // namespace

ExitStatus execute(const WorstCaseArguments& arguments, bool json) {
  const Algorithm algorithm = load_claims(arguments.claims).standing.algorithm.with(arguments.overrides);
  std::vector<StepWitness> witnesses;
  witnesses.reserve(algorithm.stages.size());
  for (std::size_t stage = 0; stage < algorithm.stages.size(); ++stage)
    witnesses.push_back(find_worst_step(algorithm, stage, arguments.n));
  const StepWitness& worst = *std::ranges::max_element(witnesses, {}, excess_of);
  Json document = new_document();
  document["n"] = arguments.n;
  Json stages = Json::array();
  FileNames names;
  for (const StepWitness& witness : witnesses) {
    const std::string name =
        &witness == &worst ? "worst-case" : names.fresh("worst-case-" + witness.stage().name);
    const std::string path = write_in(arguments.out, name + ".json", witness_json(witness));
    stages.push_back(entry_of(witness, path));
    if (&witness == &worst) document.update(stages.back());
    if (!json) print_worst_step(witness, path);
  }
  document["stages"] = std::move(stages);
  if (json) print_json(document);
  return clean;
}

ExitStatus execute(const TightenArguments& arguments, bool json) {
  const Algorithm algorithm =
      for_tightening(load_claims(arguments.claims).standing.algorithm, arguments.overrides, arguments.min_n);
  const Bracket bracket = bracket_safe_step(algorithm, arguments.min_n);
  Reply reply = describe_task(algorithm, arguments.min_n);
  reply.document["no_safe_c"] = bracket.none_is_safe();
  add_proof(reply, bracket.proved, arguments.out);
  if (bracket.refuted) add_refutation(reply, *bracket.refuted, arguments.out);
  if (const auto stated = stated_c(algorithm); stated && !arguments.claims.empty())
    reply.lines.push_back(fmt::format("The file states c = {:.4g}.", *stated));
  if (json) {
    print_json(reply.document);
  } else {
    for (const std::string& line : reply.lines) print_paragraph(line);
  }
  if (bracket.proved.certificate) return clean;
  return bracket.none_is_safe() ? violated : no_answer;
}

}  // namespace hlcp::detail
