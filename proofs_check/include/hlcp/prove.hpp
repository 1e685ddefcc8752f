#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hlcp/error.hpp"
#include "hlcp/rational.hpp"

namespace hlcp {

/// `checked` is for a claim that only held on runs. `prove` makes none.
enum class Verdict { proved, refuted, undecided, checked };

/// What a proof rests on, from the weaker to the stronger.
enum class Evidence { solvers, certificate };

/// Names, each with a value as text.
using Assignment = std::vector<std::pair<std::string, std::string>>;

/// What a claim says, with the keys of `[[claim]]` in a claims file.
struct ClaimText {
  std::string check;
  /// Each with its range, such as "(0, inf)". A range may name earlier variables.
  Assignment vars{};
  std::vector<std::string> assume{};
  /// The name of a constant whose best value is asked for, and the value at which the claim is made.
  std::optional<std::string> best{};
  std::optional<Rational> constant{};
  std::string id = "claim";
  /// "scalar", "step" or "run".
  std::string scope = "scalar";
  std::optional<std::string> stage{};
  std::string about{};
  std::vector<std::string> rests_on{}, trusts{};
};

/// A verdict with its grounds.
struct Decision {
  Verdict verdict = Verdict::undecided;
  std::string method{};
  /// A sentence for people, or empty.
  std::string detail{};
  /// Where a scalar claim fails.
  Assignment point{};
  /// Where a problem was written on which a claim about steps or runs fails.
  std::filesystem::path witness_file{};
  /// Of a proved claim.
  std::optional<Evidence> evidence{};
  /// Where a file that `verify` rechecks was written: the certificate, or the point of a scalar claim.
  std::filesystem::path certificate_file{};
  /// The keys that a search added to the claim, as TOML.
  std::string found_proof{};
  /// Of a claim with `best`.
  std::optional<Rational> proved_constant{}, refuted_constant{};
  /// Of a proved claim. False if `example` was checked to meet all its assumptions, true if a certificate
  /// shows that nothing does, and empty if neither is known.
  std::optional<bool> vacuous{};
  /// A point; or the parameters and the start of a run that meets the assumptions, or has a step that does.
  Assignment example{};
  /// Where the problem of that run was written.
  std::filesystem::path example_file{};
};

struct ClaimVerdict : Decision {
  /// As it was read, with pasted formulas made plain.
  ClaimText claim{};
};

struct ProveOptions {
  /// For each statement, and for each search for an example. The search for a proof gets three times that,
  /// and so does that for a counterexample.
  double seconds = 10;
  /// Whether only a certificate proves, and not the word of two solvers.
  bool strict = false;
  /// The folder for certificates and counterexamples. Without it nothing is written.
  std::filesystem::path out{};
};

/// Decides one claim over its whole domain. A claim about steps or runs has the paper's method and
/// assumptions. Throws InputError.
ClaimVerdict prove(const ClaimText& claim, const ProveOptions& options = {});

/// Decides each claim of a file, or only the one with that id. The name of a built-in file will do, and the
/// empty path is the paper. Throws InputError.
std::vector<ClaimVerdict> prove_file(const std::filesystem::path& claims, const ProveOptions& options = {},
                                     const std::optional<std::string>& only = std::nullopt);

}  // namespace hlcp
