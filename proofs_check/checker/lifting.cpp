#include "proofs_check/checker/lifting.hpp"

#include <fmt/format.h>

#include "core/expr/print.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/checker/lifting_rules.hpp"

namespace hlcp::detail {
namespace {

bool same(const Comparison& a, const Comparison& b) {
  return a.left == b.left && a.relation == b.relation && a.right == b.right;
}

bool includes(const Condition& facts, const Comparison& wanted) {
  return std::ranges::any_of(facts, [&](const Comparison& fact) { return same(fact, wanted); });
}

void append(Condition& to, const Condition& more) { to.insert(to.end(), more.begin(), more.end()); }

/// What a name in `from` stands for: the first of these that it can.
enum class Cited { earlier_line, assumptions, axiom, standing, claim };

struct Citation {
  Cited kind;
  std::string name;

  friend auto operator<=>(const Citation& a, const Citation& b) = default;
};

/// The formula that the file gives for the parameter of that name, if it fixes one.
std::optional<Expr> standing_value(const Standing& standing, const std::string& name) {
  const Algorithm& algorithm = standing.algorithm;
  if (name == "theta" && standing.fixes_theta()) return algorithm.theta;
  if (name == "tau" && standing.fixes_tau) return algorithm.tau;
  if (name == "kappa" && standing.fixes_kappa) return Expr(algorithm.kappa);
  return std::nullopt;
}

Cited kind_of(const std::string& name, std::size_t earlier_lines, const Standing& standing) {
  for (std::size_t i = 1; i <= earlier_lines; ++i) {
    if (name == std::to_string(i)) return Cited::earlier_line;
  }
  if (name == "assume") return Cited::assumptions;
  if (names_axiom(standing, name)) return Cited::axiom;
  const bool is_standing =
      standing_value(standing, name) || std::ranges::count(standing.start, name, &StartCondition::name) != 0;
  return is_standing ? Cited::standing : Cited::claim;
}

/// What that line cites, in an order that does not depend on how it was typed.
std::set<Citation> citations(const Claim& claim, std::size_t line, const Standing& standing) {
  std::set<Citation> all;
  for (const std::string& name : claim.proof[line].from) all.insert({kind_of(name, line, standing), name});
  return all;
}

}  // namespace

/// The facts of one proof at one stage, which hold at every such step that meets the claim's assumptions.
class Lifter::Derivation {
 public:
  /// It adds to `result`.
  Derivation(const Lifter& lifter, const Claim& claim, std::size_t stage, Lifted& result)
      : lifter_(lifter),
        standing_(lifter.file_.standing),
        stage_(stage),
        abbreviations_(lifter.models_[stage].abbreviations),
        claim_(claim),
        assumed_(learn(claim.assume)),
        result_(result) {
    // A run takes no step from a point at which delta is not defined.
    learn({equals(Expr::variable("delta"), Expr::variable("delta"))});
  }

  /// Every claim that the proof cites must have its outcome. Throws ProofGap.
  void check() {
    if (!claim_.ambiguities.empty()) throw ProofGap(describe_ambiguities(claim_.ambiguities));
    for (const ProofLine& line : claim_.proof) {
      try {
        Condition given;
        for (const Citation& citation : citations(claim_, lines_.size(), standing_))
          append(given, cite(citation));
        for (const Comparison& goal : substitute(line.show, abbreviations_))
          establish(in_one_coordinate(premises_of(line.rule, goal), given, line));
        lines_.push_back(learn(line.show));
      } catch (const ProofGap& gap) {
        throw ProofGap(fmt::format("line {} of its proof fails: {}", lines_.size() + 1, gap.what()));
      }
    }
    const auto shown = [&](const Comparison& part) {
      return std::ranges::any_of(lines_, [&](const Condition& line) { return includes(line, part); });
    };
    if (!std::ranges::all_of(substitute(claim_.check, abbreviations_), shown))
      throw ProofGap("no line of its proof shows the check");
    for (const std::string& waived : claim_.waives) {
      if (result_.uses.contains(waived))
        throw ProofGap(fmt::format("its proof uses the assumption '{}', which it waives", waived));
    }
  }

  [[nodiscard]] Statement vacuity(const std::set<std::string>& uses) {
    Condition given = assumed_;
    for (const std::string& name : uses) {
      if (kind_of(name, 0, standing_) == Cited::standing) append(given, learn(standing_condition(name)));
    }
    return in_one_coordinate({below(1, 0)}, given, {});
  }

 private:
  /// Takes in a true condition. All its parts are then known to be defined.
  Condition learn(const Condition& condition) {
    Condition fact = substitute(condition, abbreviations_);
    for (const Expr& part : subexpressions(sides(fact))) defined_.insert(part);
    return fact;
  }

  [[nodiscard]] bool known_defined(const Expr& e) const {
    if (defined_.contains(e) || e.is_number()) return true;
    if (e.op() == Op::variable) return always_defined(e);
    return std::ranges::count(requirements({e}), e, &Requirement::part) == 0 &&
           std::ranges::all_of(e.arguments(),
                               [this](const Expr& argument) { return known_defined(argument); });
  }

  [[nodiscard]] Condition standing_condition(const std::string& name) const {
    const auto value = standing_value(standing_, name);
    const auto start = std::ranges::find(standing_.start, name, &StartCondition::name);
    if (const auto& ambiguities = value ? standing_.theta_ambiguities : start->ambiguities;
        !ambiguities.empty())
      throw ProofGap(fmt::format("'{}' cannot be cited: {}", name, describe_ambiguities(ambiguities)));
    if (value) return {equals(Expr::variable(name), *value)};
    if (!is_about_parameters(start->condition))
      throw ProofGap(fmt::format("'{}' speaks of the start, not of every step", name));
    return start->condition;
  }

  Condition cite_claim(const std::string& id) {
    const Claim* cited = lifter_.step_claim(id);
    if (cited == nullptr)
      throw ProofGap(fmt::format("'{}' is no earlier line, axiom, standing assumption or step claim", id));
    if (!cited->covers(standing_.algorithm.stages[stage_]))
      throw ProofGap(fmt::format("it cites {}, which speaks of another stage", id));
    const Lifted& outcome = lifter_.outcomes_.at(cited);
    if (outcome.gap) throw ProofGap(fmt::format("it cites {}, which is not proved", id));
    result_.uses.insert(outcome.uses.begin(), outcome.uses.end());
    result_.evidence = std::min(result_.evidence, outcome.evidence);
    result_.cites.insert(cited);
    for (const Comparison& needed : substitute(cited->assume, abbreviations_)) {
      if (!includes(assumed_, needed)) establish(in_one_coordinate({componentwise(needed)}, assumed_, {}));
    }
    return learn(cited->check);
  }

  Condition cite(const Citation& citation) {
    const auto& [kind, name] = citation;
    if (kind == Cited::earlier_line) return lines_.at(std::stoul(name) - 1);
    if (kind == Cited::assumptions) return assumed_;
    if (kind == Cited::claim) return cite_claim(name);
    if (kind == Cited::standing) {
      result_.uses.insert(name);
      return learn(standing_condition(name));
    }
    const Axiom axiom = step_axiom(standing_, stage_, name);
    if (!axiom.uses.empty()) result_.uses.insert(axiom.uses);
    return learn({axiom.fact});
  }

  void establish(const Statement& statement) {
    auto proof = lifter_.discharge_(claim_, result_.proofs.size(), statement);
    if (!proof) {
      result_.evidence = Evidence::solvers;
    } else if (const auto flaw = find_flaw(statement, *proof)) {
      throw ProofGap("its certificate is rejected, at " + *flaw);
    }
    result_.proofs.push_back(std::move(proof).value_or(Proof()));
  }

  /// That the goals follow for an arbitrary coordinate. The given facts are true, and so are defined.
  [[nodiscard]] Statement in_one_coordinate(const Condition& goals, Condition given,
                                            const ProofLine& line) const {
    std::vector<Expr> opaque = line.opaque;
    for (Expr& part : opaque) part = substitute(part, abbreviations_);
    auto unfolded = lifter_.models_[stage_].definitions;
    std::erase_if(unfolded, [&](const auto& entry) {
      return std::ranges::count(line.unfold, entry.first.name()) == 0;
    });
    Coordinate coordinate(opaque, unfolded);
    std::ranges::transform(given, given.begin(), componentwise);
    Statement statement{{}, {}, coordinate(goals), true};
    given = coordinate(given);

    const std::vector<Expr> quantities = coordinate.quantities();
    for (const Comparison& range : lifter_.ranges_) {
      const Expr& variable = range.left.is_number() ? range.right : range.left;
      if (std::ranges::count(quantities, variable) != 0) append(statement.hypotheses, coordinate({range}));
    }
    for (const Expr& quantity : quantities) {
      if (!known_defined(quantity))
        throw ProofGap(to_text(quantity) + " is not yet known to be defined; unfold it");
      if (quantity.op() == Op::norm || quantity.op() == Op::sqrt)
        append(statement.hypotheses, coordinate({at_most(0, quantity)}));
      const auto of_same_vector = [&](const Expr& other) {
        return is_aggregate(other) && other != quantity && other[0] == quantity[0];
      };
      if (is_aggregate(quantity) &&
          (coordinate.covers(quantity[0]) || std::ranges::any_of(quantities, of_same_vector)))
        append(given, coordinate(bounds_on_entry(quantity)));
    }
    append(statement.hypotheses, given);
    statement.variables = coordinate.names();
    return statement;
  }

  const Lifter& lifter_;
  const Standing& standing_;
  std::size_t stage_;
  const Substitution& abbreviations_;
  const Claim& claim_;
  std::set<Expr> defined_;
  Condition assumed_;
  std::vector<Condition> lines_;
  Lifted& result_;
};

Lifter::Lifter(const ClaimsFile& file, Discharge discharge)
    : file_(file), discharge_(std::move(discharge)), ranges_(step_ranges()) {
  const Algorithm& algorithm = file.standing.algorithm;
  for (std::size_t stage = 0; stage < algorithm.stages.size(); ++stage)
    models_.emplace_back(algorithm, stage);
  for (const Claim& claim : file.claims) {
    if (claim.scope == Scope::step) step_claims_.emplace(claim.id, &claim);
  }
}

const Claim* Lifter::step_claim(const std::string& id) const {
  return step_claims_.contains(id) ? step_claims_.at(id) : nullptr;
}

const Claim* Lifter::next_to_lift(const Claim& claim) const {
  for (std::size_t line = 0; line < claim.proof.size(); ++line) {
    for (const auto& [kind, name] : citations(claim, line, file_.standing)) {
      const Claim* cited = kind == Cited::claim ? step_claim(name) : nullptr;
      if (cited != nullptr && !outcomes_.contains(cited)) return cited;
    }
  }
  return nullptr;
}

Lifted Lifter::at_each_stage(const Claim& claim) const {
  const std::vector<StageRule>& stages = file_.standing.algorithm.stages;
  Lifted result{.uses = {"direction"}};
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    try {
      if (claim.covers(stages[stage])) Derivation(*this, claim, stage, result).check();
    } catch (const ProofGap& gap) {
      const bool of_several = !claim.stage && stages.size() > 1;
      return {.gap = (of_several ? fmt::format("at the stage {}, ", stages[stage].name) : "") + gap.what()};
    }
  }
  return result;
}

// A chain of citations may be longer than the call stack is deep.
const Lifted& Lifter::lift(const Claim& claim) {
  std::vector<const Claim*> waiting;
  if (!outcomes_.contains(&claim)) waiting.push_back(&claim);
  while (!waiting.empty()) {
    const Claim& current = *waiting.back();
    // It counts as unproved until it is done, so that no circle of citations proves anything.
    Lifted& outcome = outcomes_[&current] = {.gap = "its proof cites itself"};
    if (const Claim* cited = next_to_lift(current)) {
      waiting.push_back(cited);
      continue;
    }
    outcome = at_each_stage(current);
    waiting.pop_back();
  }
  return outcomes_.at(&claim);
}

Statement Lifter::vacuity(const Claim& claim) const {
  const std::size_t stage = file_.standing.algorithm.stage_named(claim.stage.value_or("")).value_or(0);
  Lifted unused;
  return Derivation(*this, claim, stage, unused).vacuity(outcomes_.at(&claim).uses);
}

}  // namespace hlcp::detail
