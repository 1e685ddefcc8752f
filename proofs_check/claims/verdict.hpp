#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hlcp/rational.hpp"

namespace hlcp::detail {

/// `checked` is for a claim that only held on runs.
enum class Verdict { proved, refuted, undecided, checked };

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array names{"proved", "refuted", "undecided", "checked"};
  return names.at(static_cast<std::size_t>(verdict));
}

/// What a proof rests on, from the weaker to the stronger.
enum class Evidence { solvers, certificate };

inline std::string_view name_of(Evidence evidence) {
  return evidence == Evidence::certificate ? "certificate" : "solvers";
}

/// Names, each with a value as text.
using Assignment = std::vector<std::pair<std::string, std::string>>;

/// A verdict with its grounds.
struct Decision {
  Verdict verdict = Verdict::undecided;
  std::string method{};
  /// A sentence for people, or empty.
  std::string detail{};
  /// Where a scalar claim fails.
  Assignment point{};
  /// A problem file on which a claim about steps or runs fails.
  std::filesystem::path witness_file{};
  /// Of a proved claim.
  std::optional<Evidence> evidence{};
  /// Where a file that `verify` rechecks was written: the certificate, or the point of a scalar claim.
  std::filesystem::path certificate_file{};
  /// The keys that a search added to the claim, as TOML.
  std::string found_proof{};
  /// Of a claim with `best`.
  std::optional<Rational> proved_constant{}, refuted_constant{};
};

/// Whether it is proved only because nothing meets its assumptions.
inline bool is_vacuous(const Decision& decision) { return decision.detail.starts_with("vacuous"); }

/// Empty unless the claim is proved.
inline std::string evidence_text(const Decision& decision) {
  return decision.evidence ? std::string(name_of(*decision.evidence)) : "";
}

}  // namespace hlcp::detail
