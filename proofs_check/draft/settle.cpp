#include "proofs_check/draft/settle.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/draft/best.hpp"
#include "proofs_check/draft/vacuity.hpp"
#include "proofs_check/lemmas/find_proof.hpp"
#include "proofs_check/steps/refute.hpp"

namespace hlcp::detail {
namespace {

constexpr int thorough_searches = 6;

/// The work on one claim that brings no proof, or asks for its best constant.
struct Errand {
  Claim* claim;
  /// The claim with what was found for it. It takes the place of the file's when the round is over.
  std::optional<Claim> completed{};
  bool was_open = claim->is_open();
  bool is_completed = false;
  bool has_begun = false;
  bool is_finished = false;
  /// What the checker has decided so far.
  Settlement settlement{};
  std::optional<Breach> breach{};
  /// It holds the refuted constant, and its witness.
  Settlement of_constant{};
  std::string obstacle{};

  [[nodiscard]] const Claim& current() const { return completed ? *completed : *claim; }
  [[nodiscard]] bool is_unsettled() const {
    return claim->scope != Scope::scalar && !current().has_proof() && !current().is_open() && !breach;
  }
};

class Settler {
 public:
  Settler(ClaimsFile& file, const ProverOptions& options, const std::optional<std::string>& only,
          OnVerdict on_verdict)
      : file_(file), options_(options), on_verdict_(std::move(on_verdict)) {
    std::vector<const Claim*> wanted;
    for (Claim& claim : file.claims) {
      if (only && claim.id != only) continue;
      wanted.push_back(&claim);
      const bool needs_search = claim.best || (claim.scope != Scope::scalar && !claim.has_proof());
      if (needs_search && claim.ambiguities.empty()) errands_.push_back({&claim});
    }
    decide(wanted);
  }

  Settlements run() {
    // A round cites only what earlier rounds proved, so the proofs do not depend on the threads.
    const auto of_runs = [](const Errand& errand) { return errand.claim->scope == Scope::run; };
    bool has_news = round([&](Errand& errand) {
      if (!of_runs(errand)) begin(errand);
    });
    while (has_news) {
      decide(written_with_gaps());
      has_news = round([&](Errand& errand) {
        if (!of_runs(errand) && errand.is_unsettled()) search(errand);
      });
    }
    for (const Claim* claim : written_with_gaps()) announce(*claim, settled_.at(claim->id));
    round([&](Errand& errand) {
      if (of_runs(errand)) begin(errand);
      if (errand.is_unsettled()) refute_thoroughly(errand);
      finish(errand);
    });
    return std::move(settled_);
  }

 private:
  [[nodiscard]] bool has_errand(const Claim& claim) const {
    return std::ranges::count(errands_, &claim, &Errand::claim) != 0;
  }

  /// Of the claims without an errand, these alone may be decided otherwise once more lemmas are proved.
  [[nodiscard]] static bool has_gap(const Claim& claim, const Settlement& settlement) {
    return claim.has_proof() && settlement.verdict == Verdict::undecided;
  }

  [[nodiscard]] std::vector<const Claim*> written_with_gaps() const {
    std::vector<const Claim*> open;
    for (const Claim& claim : file_.claims) {
      if (settled_.contains(claim.id) && has_gap(claim, settled_.at(claim.id))) open.push_back(&claim);
    }
    return open;
  }

  void announce(const Claim& claim, const Settlement& settlement) const {
    if (on_verdict_ && !has_errand(claim)) on_verdict_(claim, settlement);
  }

  /// By the proofs that the claims have.
  void decide(const std::vector<const Claim*>& claims) {
    const auto on_decision = [this](const Claim& claim, Settlement& settlement) {
      if (settlement.verdict == Verdict::proved) settle_vacuity(file_, claim, options_, settlement);
      if (!has_gap(claim, settlement)) announce(claim, settlement);
    };
    for (auto& [id, settlement] : decide_claims(file_, claims, options_, settled_, on_decision))
      settled_[id] = std::move(settlement);
  }

  /// The checker decides a claim that a search completed, as it does a written one.
  void complete(Errand& errand, std::optional<Claim> claim) const {
    if (!claim) return;
    const Claim& completed = errand.completed.emplace(std::move(*claim));
    errand.is_completed = true;
    errand.settlement = std::move(decide_claims(file_, {&completed}, options_, settled_).at(completed.id));
    if (errand.settlement.verdict == Verdict::proved)
      settle_vacuity(file_, completed, options_, errand.settlement);
  }

  void search(Errand& errand) const {
    auto [claim, obstacle] = find_proof(file_, *errand.claim, settled_, options_);
    errand.obstacle = std::move(obstacle);
    complete(errand, std::move(claim));
  }

  void begin(Errand& errand) const {
    const Claim& claim = *errand.claim;
    errand.has_begun = true;
    if (claim.best) {
      const ConstantSearch constants(file_, claim, options_);
      constants.refute(errand.of_constant);
      errand.obstacle = constants.obstacle();
      if (claim.is_open()) complete(errand, constants.prove(settled_));
    }
    if (errand.is_unsettled()) errand.breach = refute_by_step(file_, claim, 1, after(options_.seconds));
    if (errand.is_unsettled()) search(errand);
  }

  void refute_thoroughly(Errand& errand) const {
    const Deadline deadline = after(2 * options_.seconds);
    errand.breach = refute_by_step(file_, *errand.claim, thorough_searches, share_of(deadline, 0.5));
    if (!errand.breach) errand.breach = refute_by_run(file_, *errand.claim, deadline);
  }

  void finish(Errand& errand) const {
    if (std::exchange(errand.is_finished, true)) return;
    report(errand, errand.settlement);
    if (on_verdict_) on_verdict_(errand.current(), errand.settlement);
  }

  /// Works on each errand that is not finished, and returns whether it completed a claim.
  template <std::invocable<Errand&> Work>
  bool round(Work work) {
    std::vector<Errand*> open;
    for (Errand& errand : errands_) {
      if (!errand.is_finished) open.push_back(&errand);
    }
    parallel_for(open.size(), [&](std::size_t i) {
      Errand& errand = *open[i];
      errand.settlement = settled_.at(errand.claim->id);
      work(errand);
      if (errand.has_begun && (errand.breach || errand.settlement.verdict != Verdict::undecided))
        finish(errand);
    });
    bool has_news = false;
    for (Errand* errand : open) {
      settled_.at(errand->claim->id) = std::move(errand->settlement);
      if (!errand->completed) continue;
      *errand->claim = *std::exchange(errand->completed, std::nullopt);
      has_news = true;
    }
    return has_news;
  }

  static void report(const Errand& errand, Settlement& settlement) {
    const Claim& claim = errand.current();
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
  OnVerdict on_verdict_;
  Settlements settled_;
  std::vector<Errand> errands_;
};

}  // namespace

Settlements settle_claims(ClaimsFile& file, ProverOptions options, const std::optional<std::string>& only,
                          const OnVerdict& on_verdict) {
  ProofMemo memo;
  options.memo = &memo;
  note_fixed_values(file);
  Settlements settled = Settler(file, options, only, only ? OnVerdict() : on_verdict).run();
  const auto lacks_proof = [&](const Claim& claim) {
    return claim.id != only && claim.scope == Scope::step && !claim.has_proof();
  };
  // One claim may need lemmas that are still to be proved.
  if (only && settled.at(*only).verdict == Verdict::undecided && file.find(*only)->scope != Scope::scalar &&
      std::ranges::any_of(file.claims, lacks_proof))
    settled = Settler(file, options, std::nullopt, {}).run();
  if (only && on_verdict) on_verdict(*file.find(*only), settled.at(*only));
  note_fixed_values(file);
  return settled;
}

}  // namespace hlcp::detail
