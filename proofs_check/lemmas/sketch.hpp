#pragma once

#include "proofs_check/checker/derivation.hpp"
#include "proofs_check/prove/memo.hpp"
#include "proofs_check/prove/support/deadline.hpp"

namespace hlcp::detail {

/// The names in the `from` of a line.
using From = std::vector<std::string>;

/// Each name once.
From operator+(From a, const From& b);

/// The search for the proof of one claim.
struct Quest {
  const ClaimsFile& file;
  const Claim& claim;
  /// The file's, with the values that a proof may cite.
  Standing standing;
  /// The step claims that are proved, with no assumption that this claim waives.
  std::vector<const Claim*> lemmas;
  ProofMemo& memo;
  Deadline deadline;
  /// For one statement.
  double seconds;
  /// What stood in the way, for people.
  std::string obstacle{};

  [[nodiscard]] bool waives(const std::string& name) const {
    return std::ranges::count(claim.waives, name) != 0;
  }
};

/// A proof at one stage that grows line by line. A line joins it only if a short search proves its
/// statements. Formulas are in the names of the step's model, and are written with those of the language
/// where they can be.
class Sketch {
 public:
  /// The quest must outlive this.
  Sketch(Quest& quest, std::size_t stage, const Condition& assume, const Condition& check,
         bool before_any_step = false);
  Sketch(const Sketch&) = delete;
  Sketch& operator=(const Sketch&) = delete;
  ~Sketch() = default;

  /// The name by which to cite the line, or nothing if it does not follow.
  std::optional<From> add(const ProofLine& line);
  /// Whether the line fits its rule, and holds at some samples.
  bool seems_to_follow(const ProofLine& line);
  /// The lines that the cited ones rest on, ending in all of the check. Nothing if that does not follow.
  std::optional<std::vector<ProofLine>> finish(const From& last);

  [[nodiscard]] Source text_of(const Condition& condition) const;
  [[nodiscard]] Source text_of(const Expr& formula) const;

  [[nodiscard]] Quest& quest() const { return quest_; }
  [[nodiscard]] const Algorithm& algorithm() const { return quest_.standing.algorithm; }
  [[nodiscard]] const StageRule& rule() const { return algorithm().stages[stage_]; }
  [[nodiscard]] std::size_t stage() const { return stage_; }
  [[nodiscard]] const StepModel& model() const { return model_; }
  [[nodiscard]] const Condition& assumed() const { return assumed_; }
  [[nodiscard]] const Condition& check() const { return check_; }
  /// The formula with all the names unfolded that can be.
  [[nodiscard]] Expr unfolded(const Expr& formula) const;
  /// Those names, for `unfold`, but for the kept ones and what only they lead to.
  [[nodiscard]] std::vector<std::string> unfolding(const std::vector<Expr>& formulas,
                                                   const std::set<std::string>& kept = {}) const;

 private:
  /// As it will be read back from its text.
  [[nodiscard]] ProofLine written(ProofLine line) const;
  void establish(const Statement& statement);
  bool extend(Derivation& derivation, ProofLine line) const;

  Quest& quest_;
  std::size_t stage_;
  StepModel model_;
  Condition assumed_, check_;
  Substitution shorthand_;
  bool only_sampling_ = false;
  Derivation start_, derivation_;
  std::vector<ProofLine> lines_;
};

}  // namespace hlcp::detail
