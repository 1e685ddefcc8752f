#include "proofs_check/tighten/verify.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"

namespace hlcp::detail {
namespace {

std::optional<std::string> find_flaw_in_stage(const Certificate& certificate, std::size_t index) {
  const SafeStage stage(certificate.algorithm, index, certificate.min_n);
  const StageProof& proof = certificate.stages[index];
  if (auto flaw = find_flaw_in_numbers(stage, certificate.c, certificate.min_n, proof)) return flaw;
  if (auto flaw = find_flaw_in_window(stage, proof)) return flaw;
  std::vector<std::optional<std::string>> flaws(proof.slabs.size());
  parallel_for(flaws.size(),
               [&](std::size_t i) { flaws[i] = find_flaw_in_slab(stage, certificate.c, proof, i); });
  const auto first = std::ranges::find_if(flaws, [](const auto& flaw) { return flaw.has_value(); });
  return first == flaws.end() ? std::nullopt : *first;
}

}  // namespace

std::optional<std::string> find_flaw_in_window(const SafeStage& stage, const StageProof& window,
                                               const ProverOptions& options) {
  for (const Rational& end : {window.t_low, window.t_high}) {
    const Decision decision = prove(stage.outside(end), options);
    if (decision.verdict != Verdict::proved)
      return "it is not proved that delta is above its radius outside the window of t: " + decision.detail;
  }
  return std::nullopt;
}

std::optional<std::string> find_flaw(const Certificate& certificate) try {
  const std::vector<StageRule>& stages = certificate.algorithm.stages;
  if (certificate.stages.size() != stages.size()) return "it has not one proof for each stage";
  for (std::size_t i = 0; i < stages.size(); ++i) {
    if (const auto flaw = find_flaw_in_stage(certificate, i))
      return stages.size() == 1 ? *flaw : fmt::format("at the stage {}, {}", stages[i].name, *flaw);
  }
  return std::nullopt;
} catch (const OutOfReach& reason) {
  return reason.what();
}

}  // namespace hlcp::detail
