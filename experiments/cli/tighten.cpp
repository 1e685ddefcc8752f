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
#include "proofs_check/prove/domain.hpp"
#include "proofs_check/tighten/library.hpp"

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

void print_task(const Algorithm& algorithm) {
  const auto direction = algorithm.direction();
  const std::string tau = constant_text(algorithm.with_constants(symbol::tau()));
  print_paragraph(has_short_form(algorithm)
                      ? fmt::format("phi(t) = {} has phi' > 0 for t in {}; tau = {}.", direction->text(),
                                    domain_of(*direction), tau)
                      : fmt::format("The method: {}. The class is {}, and tau = {}.",
                                    describe_steps(algorithm),
                                    class_text(algorithm.text.problem_class, algorithm.kappa), tau));
}

void print_proved(const TightenResult& result) {
  if (!result.proved) return print_paragraph(fmt::format("No c was proved: {}.", result.reason));
  const auto& [c, theorem, path] = *result.proved;
  fmt::print("\n");
  print_paragraph("Theorem. " + theorem);
  fmt::print("\n");
  print_paragraph(fmt::format("Proved: c = {}. Recheck it with: hlcp verify {}", to_text(c), path.string()));
}

void print_refuted(const RefutedStep& refuted, const StepWitness& witness) {
  print_paragraph(fmt::format("Refuted: c = {}. At n = {} a step{} {}: hlcp audit {}", to_text(refuted.c),
                              refuted.n, has_stages(witness) ? " of the stage " + refuted.stage : "",
                              effect_of(witness), refuted.witness_file.string()));
  if (!refuted.for_every_c) return;
  const std::string rule = witness.broken_rule();
  print_paragraph(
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
  const TightenResult result =
      record_bracket(algorithm, arguments.min_n, bracket, std::filesystem::absolute(arguments.out));
  if (json) {
    print_json(json_of(result));
  } else {
    print_task(algorithm);
    print_proved(result);
    if (result.refuted) print_refuted(*result.refuted, bracket.refuted->witness);
    if (result.stated_c && !arguments.claims.empty())
      print_paragraph(fmt::format("The file states c = {:.4g}.", *result.stated_c));
  }
  if (bracket.proved.certificate) return clean;
  return bracket.none_is_safe() ? violated : no_answer;
}

}  // namespace hlcp::detail
