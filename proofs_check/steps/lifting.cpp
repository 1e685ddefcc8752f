#include "proofs_check/steps/lifting.hpp"

#include <fmt/format.h>

#include "core/expr/print.hpp"
#include "proofs_check/prove/prover.hpp"
#include "proofs_check/steps/lifting_rules.hpp"
#include "proofs_check/steps/step_model.hpp"

namespace hlcp::detail {
namespace {

bool is_aggregate(const Expr& e) {
  return e.op() == Op::norm || e.op() == Op::sum || e.op() == Op::smallest || e.op() == Op::largest;
}

bool same(const Comparison& a, const Comparison& b) {
  return a.left == b.left && a.relation == b.relation && a.right == b.right;
}

bool includes(const Condition& facts, const Comparison& wanted) {
  return std::ranges::any_of(facts, [&](const Comparison& fact) { return same(fact, wanted); });
}

void append(Condition& to, const Condition& more) { to.insert(to.end(), more.begin(), more.end()); }

/// Turns formulas about vectors into formulas about one coordinate. Aggregates and the chosen opaque parts
/// become free variables, which is sound for any quantity that is defined.
class Coordinate {
 public:
  Coordinate(std::vector<Expr> opaque, std::vector<std::pair<Expr, Expr>> definitions)
      : opaque_(std::move(opaque)), definitions_(std::move(definitions)) {}

  Condition operator()(Condition condition) {
    for (Comparison& comparison : condition) {
      comparison.left = project(comparison.left);
      comparison.right = project(comparison.right);
    }
    return condition;
  }

  /// The quantities that became variables, in order.
  [[nodiscard]] const std::vector<Expr>& quantities() const { return quantities_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Whether `e` brings in no new variable.
  [[nodiscard]] bool covers(const Expr& e) const {
    Coordinate trial = *this;
    trial.project(e);
    return trial.quantities_.size() == quantities_.size();
  }

 private:
  Expr project(const Expr& e) {
    if (const auto found = done_.find(e); found != done_.end()) return found->second;
    const auto definition = std::ranges::find(definitions_, e, &std::pair<Expr, Expr>::first);
    Expr result = e;
    if (definition != definitions_.end()) {
      result = project(definition->second);
    } else if (e.op() == Op::variable || is_aggregate(e) || std::ranges::count(opaque_, e) != 0) {
      std::string name = to_text(e);
      while (std::ranges::count(names_, name) != 0) name += '\'';
      quantities_.push_back(e);
      result = Expr::variable(names_.emplace_back(name));
    } else if (!e.is_number()) {
      std::vector<Expr> arguments;
      for (const Expr& argument : e.arguments()) arguments.push_back(project(argument));
      result = Expr::apply(e.op(), arguments);
    }
    return done_[e] = result;
  }

  std::vector<Expr> opaque_;
  std::vector<std::pair<Expr, Expr>> definitions_;
  Substitution done_;
  std::vector<Expr> quantities_;
  std::vector<std::string> names_;
};

}  // namespace

/// The facts of one proof, which hold at every step that meets the claim's assumptions.
class Lifter::Derivation {
 public:
  Derivation(Lifter& lifter, const Claim& claim)
      : lifter_(lifter),
        standing_(lifter.file_.standing),
        claim_(claim),
        definitions_(step_definitions(Direction(standing_.direction))),
        assumed_(learn(claim.assume)) {}

  /// Returns the standing assumptions that were used. Throws ProofGap.
  std::set<std::string> check() {
    for (const ProofLine& line : claim_.proof) {
      try {
        Condition given;
        for (const std::string& name : line.from) append(given, cite(name));
        for (const Comparison& goal : substitute(line.show, abbreviations_))
          establish(premises_of(line.rule, goal), given, line);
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
      if (uses_.contains(waived))
        throw ProofGap(fmt::format("its proof uses the assumption '{}', which it waives", waived));
    }
    return uses_;
  }

  /// Whether the claim's assumptions are seen to contradict each other.
  [[nodiscard]] bool vacuous() const {
    try {
      if (!assumed_.empty()) establish({below(1, 0)}, assumed_, {});
      return !assumed_.empty();
    } catch (const ProofGap&) {
      return false;
    }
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

  std::optional<Condition> cite_standing(const std::string& name) {
    const Names parameters = scalar_names({"n", "theta", "tau", "mu0", "eps"});
    if (name == "theta" && !standing_.theta.empty())
      return Condition{equals(Expr::variable("theta"), parse_expression({standing_.theta}, parameters))};
    const auto start = std::ranges::find(standing_.start, name, &Standing::StartCondition::name);
    if (start == standing_.start.end()) return std::nullopt;
    for (const std::string& variable : variables_of(sides(start->condition))) {
      if (!parameters.variables.contains(variable))
        throw ProofGap(fmt::format("'{}' speaks of the start, not of every step", name));
    }
    return start->condition;
  }

  Condition cite_claim(const Claim& cited) {
    const Outcome& outcome = lifter_.outcome(cited);
    if (!outcome.failure.empty()) throw ProofGap(fmt::format("it cites {}, which is not proved", cited.id));
    uses_.insert(outcome.uses.begin(), outcome.uses.end());
    for (const Comparison& needed : substitute(cited.assume, abbreviations_)) {
      if (!includes(assumed_, needed)) establish({componentwise(needed)}, assumed_, {});
    }
    return learn(cited.check);
  }

  Condition cite(const std::string& name) {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (name == std::to_string(i + 1)) return lines_[i];
    }
    if (name == "assume") return assumed_;
    if (const auto axiom = step_axiom(name)) {
      if (name == "monotone") uses_.insert(name);
      return learn({*axiom});
    }
    if (const auto condition = cite_standing(name)) {
      uses_.insert(name);
      return learn(*condition);
    }
    const Claim* cited = lifter_.file_.find(name);
    if (cited == nullptr || cited->scope != Scope::step)
      throw ProofGap(fmt::format("'{}' is no earlier line, axiom, standing assumption or step claim", name));
    return cite_claim(*cited);
  }

  /// Proves the goals for an arbitrary coordinate.
  void establish(const Condition& goals, Condition given, const ProofLine& line) const {
    std::vector<Expr> opaque = line.opaque;
    for (Expr& part : opaque) part = substitute(part, abbreviations_);
    auto unfolded = definitions_;
    std::erase_if(unfolded, [&](const auto& entry) {
      return std::ranges::count(line.unfold, entry.first.name()) == 0;
    });
    Coordinate coordinate(opaque, unfolded);
    std::ranges::transform(given, given.begin(), componentwise);
    Statement statement{{}, {}, coordinate(goals)};
    given = coordinate(given);

    const std::vector<Expr> quantities = coordinate.quantities();
    for (const Comparison& range : step_ranges()) {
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
    const Decision decision = prove(statement, lifter_.seconds_);
    if (decision.verdict == Verdict::refuted)
      throw ProofGap("it does not follow from what it cites, " + decision.detail);
    if (decision.verdict != Verdict::proved) throw ProofGap("the prover could not settle it");
  }

  Lifter& lifter_;
  const Standing& standing_;
  const Claim& claim_;
  Substitution abbreviations_ = step_abbreviations();
  std::vector<std::pair<Expr, Expr>> definitions_;
  std::set<Expr> defined_;
  Condition assumed_;
  std::vector<Condition> lines_;
  std::set<std::string> uses_{"direction"};
};

const Lifter::Outcome& Lifter::outcome(const Claim& claim) {
  const auto [entry, is_new] = outcomes_.try_emplace(claim.id);
  try {
    if (is_new) {
      Derivation derivation(*this, claim);
      entry->second = {"", derivation.check(), derivation.vacuous()};
    }
  } catch (const ProofGap& gap) {
    entry->second.failure = gap.what();
  }
  return entry->second;
}

Decision Lifter::decide(const Claim& claim) {
  const Outcome& result = outcome(claim);
  if (!result.failure.empty()) return {Verdict::undecided, "lifting", result.failure};
  if (result.vacuous) return {Verdict::proved, "lifting", "vacuous: no step meets the assumptions"};
  return {Verdict::proved, "lifting",
          fmt::format("for all n; standing assumptions used: {}", fmt::join(result.uses, ", "))};
}

}  // namespace hlcp::detail
