#pragma once

#include <functional>

#include "proofs_check/checker/statement.hpp"
#include "proofs_check/checker/step_model.hpp"

namespace hlcp::detail {

/// What a derivation takes from outside. Each function throws ProofGap where it cannot serve.
struct Grounds {
  const Standing* standing;
  std::size_t stage;
  const StepModel* model;
  /// The step claim with that id, which is proved.
  std::function<const Claim&(const std::string&)> proved_claim;
  /// It returns only if the statement holds.
  std::function<void(const Statement&)> establish;
  /// Then no step need exist, so nothing about one may be cited.
  bool before_any_step = false;
};

/// The facts of one proof at one stage, which hold at every such step that meets the assumptions.
class Derivation {
 public:
  Derivation(Grounds grounds, const Condition& assumptions);

  /// Takes in the next line. Throws ProofGap if it does not follow; this is then not to be used further.
  void add(const ProofLine& line);
  /// Whether lines without a `when` have shown each part of the condition, word for word.
  [[nodiscard]] bool shows(const Condition& condition) const;
  /// The standing assumptions that the lines cited.
  [[nodiscard]] const std::set<std::string>& uses() const { return uses_; }

  /// Statements of which each implies that nothing meets the assumptions.
  [[nodiscard]] std::vector<Statement> contradictions() const;

 private:
  /// `shown` holds at the steps that meet `when`.
  struct Shown {
    Condition when, shown;
  };

  Condition learn(const Condition& condition);
  [[nodiscard]] bool known_defined(const Expr& e) const;
  [[nodiscard]] Condition standing_condition(const std::string& name) const;
  Condition cite_claim(const std::string& id);
  Condition given_to(const ProofLine& line, const Condition& when);
  void join_cases(const ProofLine& line, const Shown& goal) const;
  [[nodiscard]] Statement in_one_coordinate(const Condition& goals, Condition given,
                                            const ProofLine& line) const;

  Grounds grounds_;
  std::set<Expr> defined_;
  /// Those that are defined in the case of the present line.
  std::set<Expr> defined_in_case_;
  Condition assumed_;
  std::vector<Shown> lines_;
  std::set<std::string> uses_;
};

/// The ids of the claims that a proof cites.
std::set<std::string> cited_claims(const std::vector<ProofLine>& proof, const Standing& standing);

/// The formula that the file gives for the parameter of that name, if it fixes one.
std::optional<Expr> standing_value(const Standing& standing, const std::string& name);

/// Whether the facts have that comparison, word for word.
bool includes(const Condition& facts, const Comparison& wanted);

}  // namespace hlcp::detail
