#pragma once

#include <nlohmann/json_fwd.hpp>

#include "experiments/reproduce/coq_check.hpp"
#include "experiments/reproduce/improvement.hpp"
#include "proofs_check/claims/verdict.hpp"
#include "proofs_check/steps/stress.hpp"

namespace hlcp::detail {

struct LedgerEntry {
  const Claim* claim;
  Decision decision{};
  /// The checks of a step or run claim in interval arithmetic, on the cases that meet its assumptions.
  ClaimReport checks{};
  /// The case that gave the smallest margin.
  std::string tightest_case{};
  /// The same over the steps that move.
  std::optional<Margin> moving_margin{};
  std::string tightest_moving_case{};
  /// Violations on the other cases, which show why those assumptions are needed.
  std::size_t violated_outside = 0;
  std::optional<Stress> stress{};
};

/// Everything that `reproduce` finds out about a claims file.
struct Ledger {
  const ClaimsFile* file;
  /// What the provers found, before any run.
  Settlements settlements{};
  std::vector<LedgerEntry> entries{};
  std::vector<CaseRun> cases{};
  std::optional<Improvement> improvement{};
  std::optional<StepConstants> constants{};
  std::optional<CoqCheck> coq{};

  [[nodiscard]] const LedgerEntry* find(std::string_view id) const;
  [[nodiscard]] bool is_rejected_by_coq() const { return coq && !coq->is_built; }
  [[nodiscard]] std::size_t count(Verdict verdict) const;
  /// The refuted claims that have no repair, or whose repair is vacuous or refuted too.
  [[nodiscard]] std::vector<std::string> unrepaired() const;
  /// For a file with a [method], the cases that meet its assumptions and on which it leaves the interior.
  [[nodiscard]] std::vector<std::string> failed_runs() const;
};

/// Runs the built-in suite, and writes violations.jsonl, the certificates and the witnesses to `folder`.
/// `file` gets the proofs and the constants that are found, and must outlive the result.
Ledger build_ledger(ClaimsFile& file, const std::filesystem::path& folder);

/// What the ledger comes to, in a few plain sentences.
std::vector<std::string> conclusion(const Ledger& ledger);
/// How close a step claim came to equality under stress, or empty.
std::string closeness_text(const LedgerEntry& entry);

/// The contents of ledger.json.
nlohmann::ordered_json json_of(const Ledger& ledger);

}  // namespace hlcp::detail
