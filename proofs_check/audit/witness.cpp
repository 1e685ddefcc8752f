#include "proofs_check/audit/witness.hpp"

#include <fmt/core.h>

#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/claims/excerpt.hpp"

namespace hlcp::detail {
namespace {

constexpr std::array<std::pair<const char*, std::string RunOptions::*>, 4> option_keys{
    {{"theta", &RunOptions::theta},
     {"tau", &RunOptions::tau},
     {"eps", &RunOptions::eps},
     {"direction", &RunOptions::direction}}};

}  // namespace

Problem with_start(Problem problem, const Start& start) {
  problem.x0 = start.point.x;
  problem.y0 = start.point.y;
  problem.mu0 = start.mu;
  return problem;
}

std::string witness_json(const Problem& problem, const RunOptions& options, std::size_t k,
                         const ClaimsFile* file, const Claim* claim) {
  Json replay{{"k", k}};
  for (const auto& [key, member] : option_keys) replay[key] = options.*member;
  if (file != nullptr && claim != nullptr) replay.update(excerpt_of(*file, *claim));
  return problem_to_json(problem, dump(replay));
}

Replay read_replay(const std::string& file_name, const std::string& json) {
  const Text text{file_name + " (replay)", json};
  const Json replay = parse_exact_json(text);
  const auto field = [&](const char* key) {
    if (!replay[key].is_string())
      throw InputError(fmt::format("{}: '{}' must be a number or a string", text.name, key));
    return replay[key].get<std::string>();
  };
  Replay result;
  for (const auto& [key, member] : option_keys) {
    if (replay.contains(key)) result.options.*member = field(key);
  }
  if (replay.contains("k"))
    result.options.max_iterations = count_on_line(text, 1, field("k"), "k", std::size_t{1} << 62U);
  if (replay.contains("claim")) result.claims = parse_excerpt(text.name, replay);
  return result;
}

}  // namespace hlcp::detail
