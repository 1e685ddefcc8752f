#include "proofs_check/audit/witness.hpp"

#include <fmt/core.h>

#include "core/io/json.hpp"
#include "core/io/problem_file.hpp"
#include "hlcp/error.hpp"

namespace hlcp::detail {
namespace {

constexpr std::array<std::pair<const char*, std::string RunOptions::*>, 4> option_keys{
    {{"theta", &RunOptions::theta},
     {"tau", &RunOptions::tau},
     {"eps", &RunOptions::eps},
     {"direction", &RunOptions::direction}}};

void collect_definitions(const Source& text, const Definitions& all, Json& used) {
  for (const Token& token : tokenize(text)) {
    const auto found = all.find(token.text);
    if (found == all.end()) continue;
    const std::string key = signature(found->first, found->second);
    if (used.contains(key)) continue;
    used[key] = found->second.body.text;
    collect_definitions(found->second.body, all, used);
  }
}

/// The claim with all that it needs, under the keys of a claims file.
void add_claim(const ClaimsFile& file, const Claim& claim, Json& replay) {
  Json definitions = Json::object();
  Json assume = Json::array();
  for (const Source& text : claim.assume_text) {
    assume.push_back(text.text);
    collect_definitions(text, file.definitions, definitions);
  }
  collect_definitions(claim.check_text, file.definitions, definitions);
  Json standing{{"direction", file.standing.direction}};
  if (!file.standing.theta.empty()) standing["theta"] = file.standing.theta;
  for (const auto& condition : file.standing.start) {
    standing["start"][condition.name] = condition.text.text;
    collect_definitions(condition.text, file.definitions, definitions);
  }
  replay["claim"] = {{"id", claim.id},
                     {"scope", name_of(claim.scope)},
                     {"assume", assume},
                     {"check", claim.check_text.text}};
  replay["define"] = definitions;
  replay["standing"] = standing;
}

/// TOML's strings and lists are written as JSON's are; only its tables differ.
std::string inline_toml(const Json& value) {
  if (!value.is_object()) return dump(value);
  std::string text;
  for (const auto& item : value.items())
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", dump(item.key()), inline_toml(item.value()));
  return "{" + text + "}";
}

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
  if (file != nullptr && claim != nullptr) add_claim(*file, *claim, replay);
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
  if (replay.contains("claim")) {
    std::string toml;
    for (const char* key : {"claim", "define", "standing"}) {
      if (replay.contains(key)) toml += fmt::format("{} = {}\n", key, inline_toml(replay[key]));
    }
    result.claims = parse_claims({text.name, toml});
  }
  return result;
}

}  // namespace hlcp::detail
