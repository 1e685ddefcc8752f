#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/expr/parser.hpp"
#include "core/expr/pasted_notation.hpp"
#include "core/io/resources.hpp"
#include "proofs_check/claims/standing.hpp"

namespace hlcp::detail {

enum class Scope { step, run, scalar };
/// When `audit` checks a claim.
enum class Audited { always, as_printed, sharp };

struct Variable {
  std::string name;
  Source text;
  Range range;
};

enum class Rule { each, sum, norm, cases };

/// One line of the proof of a step claim.
struct ProofLine {
  Rule rule = Rule::each;
  /// Empty if the line shows all that the proof has to.
  Condition show{};
  /// The facts that it may use.
  std::vector<std::string> from{};
  /// Names to replace by their definitions, and parts to treat as unknowns.
  std::vector<std::string> unfold{};
  std::vector<Expr> opaque{};
  /// As they were typed. A line that shows the check has no text for that.
  std::optional<Source> show_text{};
  std::vector<Source> opaque_text{};
  /// The line speaks only of the steps that meet this, and of that stage.
  Condition when{};
  std::optional<Source> when_text{};
  std::optional<std::string> stage{};
};

/// What the proof of a claim about runs says of one stage.
struct InductionStage {
  /// It holds whenever the stage begins.
  Source invariant_text;
  Condition invariant{};
  /// A bound on gap_plus/mu.
  std::optional<Source> gap_text{};
  std::optional<Expr> gap{};
  std::vector<ProofLine> proof{};
};

struct Claim {
  std::string id;
  Scope scope = Scope::step;
  std::string about{};
  std::vector<Source> assume_text{};
  Source check_text{};
  Condition assume{};
  Condition check{};
  /// Of a scalar claim.
  std::vector<Variable> variables{};
  Audited audited = Audited::always;
  /// Standing assumptions that the claim is stated without.
  std::vector<std::string> waives{};
  /// The claims that the text's own argument uses, and the steps that it takes on trust. Neither proves
  /// anything.
  std::vector<std::string> rests_on{};
  std::vector<std::string> trusts{};
  std::vector<ProofLine> proof{};
  /// Why a step or run claim has a second reading, such as a name that the file defines and the language also
  /// has. The formulas above may then not be what was meant, so the claim gets no verdict.
  std::set<std::string> ambiguities{};
  /// The name of the one stage that a step claim speaks of. Without it, it speaks of each.
  std::optional<std::string> stage{};
  /// Of a claim about runs, for each stage. Its `proof` is then about the start.
  std::vector<InductionStage> induction{};
  /// The name of a constant whose best value is asked for, and the value at which the claim is made.
  std::optional<std::string> best{};
  std::optional<Rational> constant{};
  std::vector<Pasted> pasted{};
  std::vector<Differentiation> derivatives{};

  /// Whether it says nothing yet, because its constant has no value.
  [[nodiscard]] bool is_open() const { return best && !constant; }
  /// An induction without lines only says which invariants to try.
  [[nodiscard]] bool has_proof() const;
  [[nodiscard]] bool covers(const StageRule& rule) const { return !stage || *stage == rule.name; }
};

/// How a doubtful passage of the audited text was understood.
struct Reading {
  std::string where, text, read;
};

/// A run that a file wants `reproduce` to make, besides the usual ones.
struct CaseText {
  Source name;
  /// Empty for the problem y = x.
  std::string family;
  std::size_t n = 0;
  std::vector<Rational> x0{};
  std::optional<std::string> theta{};
  std::optional<std::size_t> max_iterations{};
};

struct ClaimsFile {
  std::string name;
  /// The TOML that it was read from.
  std::string contents;
  Standing standing;
  std::string title{};
  Definitions definitions{};
  std::vector<Reading> readings{};
  std::vector<CaseText> cases{};
  std::vector<Claim> claims{};
  /// The pasted formulas outside the claims.
  std::vector<Pasted> pasted{};
  journal::Notation notation{};

  [[nodiscard]] const Claim* find(std::string_view id) const;
  [[nodiscard]] std::vector<std::string> ids() const;
  /// Those of the claims too.
  [[nodiscard]] std::vector<Pasted> all_pasted() const;
  /// Whether it has a [method], and is not the default file.
  [[nodiscard]] bool has_own_method() const;
  /// What `audit` runs if no option says otherwise: the file's [method], or else that of the default file.
  [[nodiscard]] const Algorithm& default_algorithm() const;
};

/// Throws an InputError that names the line and the column.
ClaimsFile parse_claims(const Text& text);
/// A file, or one that is built in, such as "paper". The empty path is the default file.
ClaimsFile load_claims(const std::filesystem::path& path);
const ClaimsFile& default_claims();
bool is_built_in(const ClaimsFile& file);
/// The files of proofs_check/files.
std::span<const Resource> claims_resources();

/// An open claim with that value for its constant.
Claim with_constant(Claim claim, const Rational& value);
/// Brings `fixes_tau` and `fixes_kappa` up to date with the claims and their proofs.
void note_fixed_values(ClaimsFile& file);

/// The claims about steps and runs that an audit checks.
std::vector<const Claim*> audited_claims(const ClaimsFile& file, bool as_printed, bool sharp);

std::string_view name_of(Scope scope);
std::string_view name_of(Rule rule);

std::string describe_ambiguities(const std::set<std::string>& clauses);

}  // namespace hlcp::detail
