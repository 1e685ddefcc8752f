// The commands about the largest safe step: worst-case and tighten.

#include <fmt/core.h>

#include "core/io/atomic_file.hpp"
#include "core/io/json.hpp"
#include "core/io/results.hpp"
#include "core/method/setup.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/steps/domain.hpp"
#include "proofs_check/tighten/refutation.hpp"
#include "proofs_check/tighten/safe_step.hpp"

namespace hlcp::detail {
namespace {

std::string write_in(const std::string& folder, const char* name, std::string_view contents) {
  const std::filesystem::path path = std::filesystem::absolute(folder).lexically_normal() / name;
  write_file(path, contents);
  return path.string();
}

std::string effect_of(const StepWitness& witness) {
  return witness.escapes ? "leaves the interior or the domain of the direction"
                         : fmt::format("ends with delta = {}", brief(witness.delta_next));
}

Expr radius_of(const TightenArguments& arguments) {
  if (arguments.tau == "auto") return Expr(best_tau(arguments.direction, arguments.min_n));
  const Expr formula = positive_constant(arguments.tau, "tau");
  const auto tau = evaluate<Exact>(formula);
  if (both(less_equal(Exact(ratio(1, 10000)), tau), less_equal(tau, Exact(100.0))) != Truth::yes)
    throw InputError("tau must be \"auto\", or a number or formula between 0.0001 and 100");
  return tau.rational() ? Expr(*tau.rational()) : formula;
}

}  // namespace

ExitStatus execute(const WorstCaseArguments& arguments, bool json) {
  const StepWitness witness = find_worst_step(arguments.n, arguments.options);
  const std::string path = write_in(arguments.out, "worst-case.json", witness_json(witness));
  if (json) {
    Json document = new_document();
    document.update({{"n", arguments.n},
                     {"delta_next", witness.escapes ? Json("inf") : Json(approximate(witness.delta_next))},
                     {"delta_next_enclosure", json_of(witness.delta_next)},
                     {"escapes", witness.escapes},
                     {"exceeds_tau", witness.unsafe},
                     {"witness", path}});
    print_json(document);
  } else {
    print_paragraph(fmt::format("At n = {} and theta = {}, the worst step found from delta <= {} {}. {}",
                                arguments.n, arguments.options.theta, arguments.options.tau,
                                effect_of(witness),
                                witness.unsafe ? "So this theta is not safe."
                                               : "A search proves no upper bound; `hlcp tighten` does."));
    fmt::print("Replay it with: hlcp audit {} --max-iter 1\n", path);
  }
  return clean;
}

ExitStatus execute(const TightenArguments& arguments, bool json) {
  if (arguments.min_n < 1 || arguments.min_n > max_witness_order)
    throw InputError(fmt::format("--min-n must be from 1 to {}", max_witness_order));
  const std::string domain = domain_of(Direction(arguments.direction));
  const Expr tau = radius_of(arguments);
  const auto [certificate, reason] = prove_safe_step(arguments.direction, tau, arguments.min_n);
  const auto refutation = refute_safe_step(arguments.direction, tau, arguments.min_n);
  const bool none_safe = refutation && refutation->witness.unsafe_for_every_c;
  if (certificate && refutation && (none_safe || refutation->c <= certificate->c))
    throw std::logic_error("a proof and a refutation contradict each other");

  Json document = new_document();
  document.update({{"direction", arguments.direction},
                   {"domain", domain},
                   {"min_n", arguments.min_n},
                   {"tau", evaluate<double>(tau)},
                   {"no_safe_c", none_safe}});
  for (const char* key : {"proved_c", "certificate", "theorem", "refuted_c", "refuted_at_n", "witness"})
    document[key] = nullptr;
  std::vector<std::string> lines{fmt::format("phi(t) = {} has phi' > 0 for t in {}; tau = {}.",
                                             arguments.direction, domain, constant_text(tau))};
  if (certificate) {
    const std::string path = write_in(arguments.out, "certificate.json", to_json(*certificate));
    document.update({{"proved_c", nearest_double(certificate->c)},
                     {"certificate", path},
                     {"theorem", theorem_text(*certificate)}});
    lines.insert(lines.end(), {"", "Theorem. " + theorem_text(*certificate), "",
                               fmt::format("Proved: c = {}. Recheck it with: hlcp verify {}",
                                           to_text(certificate->c), path)});
  } else {
    document["reason"] = reason;
    lines.push_back(fmt::format("No c was proved: {}.", reason));
  }
  if (refutation) {
    const std::size_t n = refutation->witness.problem.q.size();
    const std::string path = write_in(arguments.out, "witness.json", witness_json(refutation->witness));
    document.update({{"refuted_c", nearest_double(refutation->c)}, {"refuted_at_n", n}, {"witness", path}});
    lines.push_back(fmt::format("Refuted: c = {}. At n = {} a step {}: hlcp audit {}", to_text(refutation->c),
                                n, effect_of(refutation->witness), path));
    if (none_safe)
      lines.emplace_back(
          "No c is safe: that step fails before mu is updated, and so for every c once n is large.");
  }
  if (json) {
    print_json(document);
  } else {
    for (const std::string& line : lines) print_paragraph(line);
  }
  if (certificate) return clean;
  return none_safe ? violated : no_answer;
}

}  // namespace hlcp::detail
