#include "proofs_check/draft/settle.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/draft/best.hpp"
#include "proofs_check/lemmas/find_proof.hpp"
#include "proofs_check/steps/refute.hpp"

namespace hlcp::detail {
namespace {

constexpr int thorough_searches = 6;

/// The work on one claim that brings no proof, or asks for its best constant.
struct Errand {
  Claim* claim;
  /// What to put in its place.
  std::optional<Claim> completed{};
  bool was_open = claim->is_open();
  bool is_completed = false;
  std::optional<Breach> breach{};
  /// It holds the refuted constant, and its witness.
  Settlement of_constant{};
  std::string obstacle{};

  [[nodiscard]] bool is_unsettled() const {
    return claim->scope != Scope::scalar && !claim->has_proof() && !claim->is_open() && !breach;
  }
};

class Settler {
 public:
  Settler(ClaimsFile& file, const ProverOptions& options, const std::optional<std::string>& only)
      : file_(file), options_(options), settled_(decide_claims(file, options, only)) {
    for (Claim& claim : file.claims) {
      const bool needs_search = claim.best || (claim.scope != Scope::scalar && !claim.has_proof());
      if (needs_search && claim.ambiguities.empty() && (!only || claim.id == only))
        errands_.push_back({&claim});
    }
  }

  Settlements run() {
    // A round cites only what earlier rounds proved, so the proofs do not depend on the threads.
    const auto of_runs = [](const Errand& errand) { return errand.claim->scope == Scope::run; };
    bool has_news = round([&](Errand& errand) {
      if (!of_runs(errand)) begin(errand);
    });
    while (has_news) {
      has_news = round([&](Errand& errand) {
        if (!of_runs(errand) && errand.is_unsettled()) search(errand);
      });
    }
    round([&](Errand& errand) {
      if (of_runs(errand)) begin(errand);
      if (errand.completed || !errand.is_unsettled()) return;
      errand.breach = refute_by_step(file_, *errand.claim, thorough_searches);
      if (!errand.breach) errand.breach = refute_by_run(file_, *errand.claim);
    });
    for (const Errand& errand : errands_) report(errand, settled_.at(errand.claim->id));
    return std::move(settled_);
  }

 private:
  void search(Errand& errand) const {
    auto [claim, obstacle] = find_proof(file_, *errand.claim, settled_, options_);
    errand.completed = std::move(claim);
    errand.obstacle = std::move(obstacle);
  }

  void begin(Errand& errand) const {
    const Claim& claim = *errand.claim;
    if (claim.best) {
      const ConstantSearch constants(file_, claim, options_);
      constants.refute(errand.of_constant);
      errand.obstacle = constants.obstacle();
      if (claim.is_open()) errand.completed = constants.prove(settled_);
    }
    if (errand.is_unsettled()) errand.breach = refute_by_step(file_, claim, 1);
    if (errand.is_unsettled()) search(errand);
  }

  /// Returns whether it completed a claim. The checker then decides each claim that is not yet proved.
  template <std::invocable<Errand&> Work>
  bool round(Work work) {
    parallel_for(errands_.size(), [&](std::size_t i) { work(errands_[i]); });
    bool has_news = false;
    for (Errand& errand : errands_) {
      if (!errand.completed) continue;
      *errand.claim = *std::exchange(errand.completed, std::nullopt);
      has_news = errand.is_completed = true;
    }
    if (!has_news) return false;
    note_fixed_values(file_);
    std::vector<const Claim*> open;
    for (const Claim& claim : file_.claims) {
      if (!settled_.contains(claim.id) || settled_.at(claim.id).verdict != Verdict::undecided) continue;
      if (claim.scope != Scope::scalar || claim.best) open.push_back(&claim);
    }
    for (auto& [id, settlement] : decide_claims(file_, open, options_)) settled_[id] = std::move(settlement);
    return true;
  }

  static void report(const Errand& errand, Settlement& settlement) {
    const Claim& claim = *errand.claim;
    if (errand.breach) {
      settlement = {{Verdict::refuted, "interval run", errand.breach->description}};
      settlement.witness = errand.breach->witness;
    } else if (errand.is_unsettled() || claim.is_open()) {
      settlement.method = "search";
      settlement.detail = claim.is_open() ? "no value of its constant was proved"
                                          : "no proof and no counterexample was found";
      if (!errand.obstacle.empty()) settlement.detail += ": " + errand.obstacle;
    }
    const bool is_proved = settlement.verdict == Verdict::proved;
    if (errand.is_completed && is_proved)
      settlement.found_proof =
          (errand.was_open ? fmt::format("constant = \"{}\"\n", to_text(*claim.constant)) : "") +
          proof_as_toml(claim);
    if (!claim.best) return;
    if (is_proved) settlement.proved_constant = claim.constant;
    settlement.refuted_constant = errand.of_constant.refuted_constant;
    if (settlement.verdict != Verdict::refuted) settlement.witness = errand.of_constant.witness;
    for (const auto& [value, word] :
         {std::pair{settlement.proved_constant, "proved"}, {settlement.refuted_constant, "refuted"}}) {
      if (value)
        settlement.detail += fmt::format("{}{} = {} is {}", settlement.detail.empty() ? "" : "; ",
                                         *claim.best, to_text(*value), word);
    }
  }

  ClaimsFile& file_;
  const ProverOptions& options_;
  Settlements settled_;
  std::vector<Errand> errands_;
};

}  // namespace

Settlements settle_claims(ClaimsFile& file, ProverOptions options, const std::optional<std::string>& only) {
  ProofMemo memo;
  options.memo = &memo;
  Settlements settled = Settler(file, options, only).run();
  const auto lacks_proof = [&](const Claim& claim) {
    return claim.id != only && claim.scope == Scope::step && !claim.has_proof();
  };
  if (!only || settled.at(*only).verdict != Verdict::undecided || file.find(*only)->scope == Scope::scalar ||
      std::ranges::none_of(file.claims, lacks_proof))
    return settled;
  // It may need lemmas that are still to be proved.
  return Settler(file, options, std::nullopt).run();
}

}  // namespace hlcp::detail
