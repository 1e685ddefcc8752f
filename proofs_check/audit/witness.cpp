#include "proofs_check/audit/witness.hpp"

#include <fmt/core.h>

#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/excerpt.hpp"

namespace hlcp::detail {

Problem with_start(Problem problem, const Start& start) {
  const bool is_feasible = start.kind != StartKind::infeasible;
  problem.x0 = is_feasible ? start.point.x : RationalVector();
  problem.y0 = is_feasible ? start.point.y : RationalVector();
  problem.mu0 = is_feasible ? std::optional(start.mu) : std::nullopt;
  return problem;
}

std::string witness_json(const Problem& problem, const Plan& plan, std::size_t k, const ClaimsFile* file,
                         const Claim* claim) {
  const Method& method = plan.algorithm.text;
  const RunOptions defaults;
  Json replay{{"k", k},
              {"theta", method.theta.empty() ? defaults.theta : method.theta},
              {"tau", method.tau.empty() ? defaults.tau : method.tau},
              {"eps", plan.eps}};
  if (const auto direction = plan.algorithm.direction()) replay["direction"] = direction->text();
  if (!method.kappa.empty()) replay["kappa"] = method.kappa;
  if (!method.zeta.empty()) replay["zeta"] = method.zeta;
  if (plan.first_stage != 0) replay["stage"] = plan.algorithm.stages[plan.first_stage].name;
  if (file != nullptr && claim != nullptr) replay.update(excerpt_of(*file, *claim));
  return problem_to_json(problem, dump(replay));
}

Replay read_replay(const std::string& file_name, const std::string& json) {
  const Text text{file_name + " (replay)", json};
  const Json replay = parse_exact_json(text);
  const auto field = [&](const char* key) -> std::optional<std::string> {
    if (!replay.contains(key)) return std::nullopt;
    if (!replay[key].is_string())
      throw InputError(fmt::format("{}: '{}' must be a number or a string", text.name, key));
    return replay[key].get<std::string>();
  };
  const Overrides overrides{field("theta"), field("tau"), field("direction"), field("kappa"), field("zeta")};
  std::optional<ClaimsFile> claims;
  if (replay.contains("claim") || replay.contains("method")) claims = parse_excerpt(text.name, replay);
  const auto with_overrides = [&] {
    try {
      return (claims ? *claims : default_claims()).default_algorithm().with(overrides);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", text.name, error.what()));
    }
  };
  Plan plan{with_overrides(), field("eps").value_or(RunOptions().eps)};
  if (const auto k = field("k")) plan.max_iterations = count_on_line(text, 1, *k, "k", std::size_t{1} << 62U);
  if (const auto name = field("stage")) {
    const auto stage = plan.algorithm.stage_named(*name);
    if (!stage) throw InputError(fmt::format("{}: the method has no stage '{:.40}'", text.name, *name));
    plan.first_stage = *stage;
  }
  return {std::move(claims), std::move(plan)};
}

}  // namespace hlcp::detail
