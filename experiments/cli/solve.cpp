#include <fmt/core.h>

#include "core/io/json.hpp"
#include "core/library/solve_json.hpp"
#include "core/problem/solve_status.hpp"
#include "experiments/cli/commands.hpp"
#include "experiments/cli/console.hpp"
#include "proofs_check/prove/support/plural.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t entries_shown = 10;

void print_solution(const SolveResult& result) {
  std::vector<std::vector<std::string>> rows{
      {"status",
       fmt::format("{} after {}", name_of(result.status), counted(result.iterations, "iteration"))}};
  if (result.error)
    rows.push_back({"error", fmt::format("{:.2g} (relative residual and gap)", *result.error)});
  if (result.objective && std::isfinite(*result.objective))
    rows.push_back({"objective", fmt::format("{:.12g}", *result.objective)});
  for (const auto& [name, values] : {std::pair{"x", &result.x}, {"y", &result.y}}) {
    std::string text;
    for (std::size_t i = 0; i < std::min(values->size(), entries_shown); ++i)
      text += fmt::format("{:.8g} ", (*values)[i]);
    if (values->size() > entries_shown) text += fmt::format("... (--json gives all {})", values->size());
    if (!values->empty()) rows.push_back({name, text});
  }
  if (result.certificate) rows.push_back({"certified", "yes, by " + result.certificate->method});
  if (!result.reason.empty()) rows.push_back({"certified", "no: " + result.reason});
  print_table(rows);
}

}  // namespace

ExitStatus execute(const SolveArguments& arguments, bool json) {
  const SolveResult result = solve_file(arguments.problem, {arguments.eps, arguments.certify});
  for (const std::string& warning : result.warnings) warn(warning);
  if (json) {
    print_json(json_of(result));
  } else {
    print_solution(result);
  }
  return result.status != SolveStatus::failed && (result.certificate || !arguments.certify) ? clean
                                                                                            : no_answer;
}

}  // namespace hlcp::detail
