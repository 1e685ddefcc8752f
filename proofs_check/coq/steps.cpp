#include "proofs_check/coq/steps.hpp"

#include "proofs_check/checker/derivation.hpp"
#include "proofs_check/checker/hypotheses.hpp"
#include "proofs_check/checker/induction.hpp"
#include "proofs_check/coq/witness.hpp"
#include "proofs_check/steps/refute.hpp"

namespace hlcp::detail::coq {
namespace {

Condition joined(Condition first, const Condition& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Follows the lines of one claim's proof as our checker does, and tells an argument of each statement.
class LineFollower {
 public:
  LineFollower(const ClaimsFile& file, const Model& model, const std::vector<Proof>& certificates)
      : file_(file), model_(model), certificates_(certificates) {}

  void follow(Argument& argument, const std::vector<ProofLine>& lines, const InductionPart& part,
              bool before_any_step = false) {
    const auto establish = [&](Statement statement) {
      for (Expr& quantity : statement.quantities) quantity = model_.expand(quantity);
      argument.apply(statement, certificates_.at(next_++));
    };
    const auto proved_claim = [this](const std::string& id) -> const Claim& { return *file_.find(id); };
    Derivation derivation(
        {&file_.standing, 0, &model_.step_model(), proved_claim, std::cref(establish), before_any_step},
        part.assume);
    cases_.clear();
    for (ProofLine line : lines) {
      if (line.show.empty()) line.show = part.check;
      const bool is_elsewhere = line.stage && line.stage != file_.standing.algorithm.stages.front().name;
      Case own{model_.expand(as_assertions(line.when))};
      const Assertions shown = model_.expand(as_assertions(line.show));
      const auto take_line = [&] {
        derivation.add(line);
        if (is_elsewhere) return;
        if (line.rule == Rule::cases) return join(argument, line, own.when, shown);
        for (const Assertion& goal : shown) argument.lift(line.rule, goal);
      };
      if (own.when.empty() || is_elsewhere) {
        take_line();
      } else {
        own.rule = argument.derive(own.when, shown, take_line);
      }
      cases_.push_back(own);
    }
  }

  void skip(std::size_t statements) { next_ += statements; }

 private:
  /// An earlier line. If it has a `when`, it is a rule of the argument.
  struct Case {
    Assertions when;
    std::optional<std::size_t> rule{};
    /// The range that it covers.
    Expr quantity{};
    std::optional<Rational> lower{}, upper{};
  };

  void join(Argument& argument, const ProofLine& line, const Assertions& when,
            const Assertions& shown) const {
    std::vector<Case> cases;
    for (const std::string& name : line.from) {
      Case& own = cases.emplace_back(cases_.at(std::stoul(name) - 1));
      for (const Assertion& bound : own.when) {
        if (contains(when, bound)) continue;
        const bool is_upper = bound.right.is_number();
        own.quantity = is_upper ? bound.left : bound.right;
        (is_upper ? own.upper : own.lower) = (is_upper ? bound.right : bound.left).value();
      }
    }
    std::ranges::stable_sort(cases, {}, &Case::lower);
    cover(argument, cases, shown);
  }

  static void cover(Argument& argument, std::span<const Case> cases, const Assertions& shown) {
    const Case& first = cases.front();
    const auto take_first = [&] {
      if (first.rule) argument.use(*first.rule);
    };
    if (!first.upper) return take_first();
    const auto rest = std::ranges::find_if(
        cases, [&](const Case& later) { return !later.upper || later.upper > first.upper; });
    argument.split(first.quantity, Expr(*first.upper), shown, take_first, [&] {
      cover(argument, {rest, cases.end()}, shown);
    });
  }

  const ClaimsFile& file_;
  const Model& model_;
  const std::vector<Proof>& certificates_;
  std::size_t next_ = 0;
  std::vector<Case> cases_;
};

void require_class(const Standing& standing, const Claim& claim) {
  if (std::ranges::count(claim.waives, standing.class_name()) != 0)
    throw Unexportable("it waives the class, and Coq's model of a step is in the class");
}

}  // namespace

std::vector<Lemma> StepExporter::cited_by(const Settlement& settlement) const {
  std::vector<Lemma> cited;
  for (const Claim* claim : settlement.cites) {
    if (!lemmas_.contains(claim)) throw Unexportable("it cites " + claim->id + ", which is not exported");
    cited.push_back(lemmas_.at(claim));
  }
  return cited;
}

Exported StepExporter::export_proved(Theorem theorem, const Claim& claim, const Settlement& settlement) {
  const Standing& standing = file_.standing;
  require_class(standing, claim);
  const Condition used = standing_on_parameters(
      standing, [&](const std::string& name) { return settlement.uses.contains(name); });
  LineFollower follower(file_, model_, settlement.proofs);
  if (claim.scope == Scope::step) {
    const Implication rule{lean_premises(model_, joined(used, claim.assume), model_.step_facts()),
                           model_.with_stated_needs(claim.check)};
    Exported exported;
    lemmas_[&claim] = prove_theorem(
        model_, std::move(theorem), rule, cited_by(settlement),
        [&](Argument& argument) {
          follower.follow(argument, claim.proof, {claim.assume, claim.check});
        },
        exported);
    return exported;
  }
  const InductionPart opening = opening_of(standing, claim);
  const InductionPart step = step_of(claim, 0);
  return prove_by_induction(
      model_, standing.algorithm, std::move(theorem),
      {.assumed = joined(used, opening.assume),
       .invariant = joined(used, step.assume),
       .gap = claim.induction.front().gap.value(),
       .promises = claim.check,
       .opening = [&](Argument& argument) { follower.follow(argument, claim.proof, opening, true); },
       .step =
           [&](Argument& argument) {
             follower.skip(existence_of_step(standing.algorithm, 0).size());
             follower.follow(argument, claim.induction.front().proof, step);
           },
       .cited = cited_by(settlement)});
}

Exported StepExporter::export_refuted(Theorem theorem, const Claim& claim) const {
  constexpr int thorough_searches = 6;
  constexpr double seconds_to_find_it_again = 120;
  require_class(file_.standing, claim);
  const Deadline deadline = after(seconds_to_find_it_again);
  auto breach = refute_by_step(file_, claim, 1, deadline);
  if (!breach) breach = refute_by_step(file_, claim, thorough_searches, deadline);
  if (!breach) throw Unexportable("its witness is a whole run, and Coq is given single steps");
  // The witness is a first step, so it meets the conditions on a start too. That makes the refutation
  // stronger.
  const auto is_kept = [&](const std::string& name) { return std::ranges::count(claim.waives, name) == 0; };
  Condition premises = standing_on_parameters(file_.standing, is_kept);
  for (const StartCondition& start : file_.standing.start) {
    if (is_kept(start.name) && !is_about_parameters(start.condition))
      premises = joined(premises, start.condition);
  }
  const Implication rule{model_.with_stated_needs(joined(premises, claim.assume)),
                         model_.with_stated_needs(claim.check)};
  theorem.statement = at_every_step(model_, rule);
  return export_broken(model_, file_.standing.algorithm, std::move(theorem), rule, breach->trial.value());
}

}  // namespace hlcp::detail::coq
