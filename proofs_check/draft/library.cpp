// The functions of hlcp/prove.hpp.

#include "proofs_check/draft/library.hpp"

#include <fmt/core.h>

#include "core/arith/rounding.hpp"
#include "core/expr/suggest.hpp"
#include "core/io/json.hpp"
#include "proofs_check/claims/decision_json.hpp"
#include "proofs_check/claims/excerpt.hpp"
#include "proofs_check/draft/settle.hpp"
#include "proofs_check/prove/record.hpp"

namespace hlcp {
namespace detail {
namespace {

ClaimsFile file_of(const ClaimText& text) {
  Json claim{{"id", text.id},        {"scope", text.scope},   {"about", text.about},
             {"check", text.check},  {"assume", text.assume}, {"rests_on", text.rests_on},
             {"trusts", text.trusts}};
  for (const auto& [name, range] : text.vars) {
    if (claim["vars"].contains(name))
      throw InputError(fmt::format("the claim: '{}' names two variables", name));
    claim["vars"][name] = range;
  }
  if (text.best) claim["best"] = *text.best;
  if (text.constant) claim["constant"] = text.constant->get_str();
  if (text.stage) claim["stage"] = *text.stage;
  const std::string name = "the claim";
  try {
    return parse_excerpt(name, {{"claim", claim}});
  } catch (const InputError& error) {
    // The line and the column are those of a text that the caller never saw.
    std::string message = error.what();
    if (message.starts_with(name + ':'))
      message.erase(name.size(), message.find(": ", name.size()) - name.size());
    throw InputError(message);
  }
}

}  // namespace

std::vector<ClaimVerdict> prove_claims(ClaimsFile file, const ProveOptions& options,
                                       const std::optional<std::string>& only,
                                       const std::function<void(const ClaimVerdict&)>& on_verdict) {
  require_sound_arithmetic();
  if (!(options.seconds >= 1e-3 && options.seconds <= 1e7))
    throw InputError(fmt::format("the timeout must be from 0.001 to 1e7 seconds, not {}", options.seconds));
  if (file.claims.empty()) throw InputError(file.name + ": there is no [[claim]] in it");
  if (only && file.find(*only) == nullptr)
    throw InputError(
        fmt::format("{}: there is no claim '{}'{}", file.name, *only, suggestion(*only, file.ids())));
  const auto pass_on = [&](const Claim& claim, const Settlement& settlement) {
    if (on_verdict) on_verdict(verdict_of(claim, settlement));
  };
  Settlements settlements = settle_claims(file, {options.seconds, options.strict}, only, pass_on);
  if (!options.out.empty()) record_settlements(file, settlements, options.out);
  std::vector<ClaimVerdict> verdicts;
  for (const Claim& claim : file.claims) {
    if (!only || claim.id == only) verdicts.push_back(verdict_of(claim, settlements.at(claim.id)));
  }
  return verdicts;
}

}  // namespace detail

ClaimVerdict prove(const ClaimText& claim, const ProveOptions& options) {
  return detail::prove_claims(detail::file_of(claim), options, std::nullopt).front();
}

std::vector<ClaimVerdict> prove_file(const std::filesystem::path& claims, const ProveOptions& options,
                                     const std::optional<std::string>& only) {
  return detail::prove_claims(detail::load_claims(claims), options, only);
}

}  // namespace hlcp
