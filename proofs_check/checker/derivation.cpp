#include "proofs_check/checker/derivation.hpp"

#include <fmt/format.h>

#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/checker/lifting_rules.hpp"

namespace hlcp::detail {
namespace {

void append(Condition& to, const Condition& more) { to.insert(to.end(), more.begin(), more.end()); }

bool includes_all(const Condition& facts, const Condition& wanted) {
  return std::ranges::all_of(wanted, [&](const Comparison& part) { return includes(facts, part); });
}

/// What a name in `from` stands for: the first of these that it can.
enum class Cited { earlier_line, assumptions, axiom, standing, claim };

struct Citation {
  Cited kind;
  std::string name;

  friend auto operator<=>(const Citation& a, const Citation& b) = default;
};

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

/// What a line cites, in an order that does not depend on how it was typed.
std::set<Citation> citations(const ProofLine& line, std::size_t earlier_lines, const Standing& standing) {
  std::set<Citation> all;
  for (const std::string& name : line.from) all.insert({kind_of(name, earlier_lines, standing), name});
  return all;
}

}  // namespace

bool includes(const Condition& facts, const Comparison& wanted) {
  return std::ranges::any_of(facts, [&](const Comparison& fact) {
    return fact.left == wanted.left && fact.relation == wanted.relation && fact.right == wanted.right;
  });
}

std::optional<Expr> standing_value(const Standing& standing, const std::string& name) {
  const Algorithm& algorithm = standing.algorithm;
  if (name == "theta" && standing.fixes_theta()) return algorithm.theta;
  if (name == "tau" && standing.fixes_tau) return algorithm.tau;
  if (name == "kappa" && standing.fixes_kappa) return Expr(algorithm.kappa);
  return std::nullopt;
}

std::set<std::string> cited_claims(const std::vector<ProofLine>& proof, const Standing& standing) {
  std::set<std::string> ids;
  for (std::size_t line = 0; line < proof.size(); ++line) {
    for (const auto& [kind, name] : citations(proof[line], line, standing)) {
      if (kind == Cited::claim) ids.insert(name);
    }
  }
  return ids;
}

Derivation::Derivation(Grounds grounds, const Condition& assumptions)
    : grounds_(std::move(grounds)), assumed_(learn(assumptions)) {
  // A run takes no step from a point at which delta is not defined.
  if (!grounds_.before_any_step) learn({equals(Expr::variable("delta"), Expr::variable("delta"))});
}

void Derivation::add(const ProofLine& line) {
  if (line.stage && *line.stage != grounds_.standing->algorithm.stages[grounds_.stage].name)
    return lines_.push_back({});
  const Substitution& abbreviations = grounds_.model->abbreviations;
  const Shown goal{substitute(line.when, abbreviations), substitute(line.show, abbreviations)};
  defined_in_case_.clear();
  // A case that differed between coordinates could not be summed over them.
  for (const Expr& side : sides(goal.when)) {
    if (side.is_vector() || !known_defined(side))
      throw ProofGap("'when' needs scalars that are known to be defined, and " + to_text(side) +
                     " is not one");
  }
  if (line.rule == Rule::cases) {
    join_cases(line, goal);
  } else {
    const Condition given = given_to(line, goal.when);
    for (const Comparison& part : goal.shown)
      grounds_.establish(in_one_coordinate(premises_of(line.rule, part), given, line));
  }
  defined_in_case_.clear();
  if (goal.when.empty()) learn(line.show);
  lines_.push_back(goal);
}

bool Derivation::shows(const Condition& condition) const {
  return std::ranges::all_of(
      substitute(condition, grounds_.model->abbreviations), [&](const Comparison& part) {
        return std::ranges::any_of(
            lines_, [&](const Shown& line) { return line.when.empty() && includes(line.shown, part); });
      });
}

std::vector<Statement> Derivation::contradictions() const {
  std::vector<std::string> all_names;
  all_names.reserve(grounds_.model->definitions.size());
  for (const auto& definition : grounds_.model->definitions) all_names.push_back(definition.first.name());
  // The facts hold in every coordinate, and so in one that attains a minimum or a maximum.
  std::vector<Condition> choices{assumed_};
  for (const Expr& part : subexpressions(sides(assumed_))) {
    if (is_extreme(part)) choices.emplace_back(assumed_).push_back(equals(part[0], part));
  }
  std::vector<Statement> all;
  for (const std::vector<std::string>& unfold : {std::vector<std::string>(), {"r"}, all_names}) {
    for (const Condition& given : choices) {
      try {
        all.push_back(in_one_coordinate({below(1, 0)}, given, {.unfold = unfold}));
      } catch (const ProofGap&) {
        continue;  // a definition brought in a quantity that may be undefined
      }
    }
  }
  return all;
}

/// Takes in a true condition. All its parts are then known to be defined.
Condition Derivation::learn(const Condition& condition) {
  Condition fact = substitute(condition, grounds_.model->abbreviations);
  for (const Expr& part : subexpressions(sides(fact))) defined_.insert(part);
  return fact;
}

bool Derivation::known_defined(const Expr& e) const {
  if (defined_.contains(e) || defined_in_case_.contains(e) || e.is_number()) return true;
  if (e.op() == Op::variable) return grounds_.before_any_step ? is_known_before_a_step(e) : always_defined(e);
  return std::ranges::count(requirements({e}), e, &Requirement::part) == 0 &&
         std::ranges::all_of(e.arguments(), [this](const Expr& argument) { return known_defined(argument); });
}

Condition Derivation::standing_condition(const std::string& name) const {
  const Standing& standing = *grounds_.standing;
  const auto value = standing_value(standing, name);
  const auto start = std::ranges::find(standing.start, name, &StartCondition::name);
  if (const auto& ambiguities = value ? standing.theta_ambiguities : start->ambiguities; !ambiguities.empty())
    throw ProofGap(fmt::format("'{}' cannot be cited: {}", name, describe_ambiguities(ambiguities)));
  if (value) return {equals(Expr::variable(name), *value)};
  if (!is_about_parameters(start->condition))
    throw ProofGap(fmt::format("'{}' speaks of the start, not of every step", name));
  return start->condition;
}

Condition Derivation::cite_claim(const std::string& id) {
  const Claim& cited = grounds_.proved_claim(id);
  if (!cited.covers(grounds_.standing->algorithm.stages[grounds_.stage]))
    throw ProofGap(fmt::format("it cites {}, which speaks of another stage", id));
  // These hold in every case, so they must not lean on what is defined in one.
  std::set<Expr> of_case = std::exchange(defined_in_case_, {});
  for (const Comparison& needed : substitute(cited.assume, grounds_.model->abbreviations)) {
    if (!includes(assumed_, needed))
      grounds_.establish(in_one_coordinate({componentwise(needed)}, assumed_, {}));
  }
  defined_in_case_ = std::move(of_case);
  return learn(cited.check);
}

Condition Derivation::given_to(const ProofLine& line, const Condition& when) {
  Condition given;
  for (const auto& [kind, name] : citations(line, lines_.size(), *grounds_.standing)) {
    if (grounds_.before_any_step && (kind == Cited::claim || kind == Cited::axiom))
      throw ProofGap(fmt::format("it cites '{}', but a run may take no step", name));
    if (kind == Cited::earlier_line) {
      const Shown& earlier = lines_.at(std::stoul(name) - 1);
      if (!includes_all(when, earlier.when))
        throw ProofGap(
            fmt::format("it cites line {}, which holds only when {}", name, to_text(earlier.when)));
      for (const Expr& part : subexpressions(sides(earlier.shown))) defined_in_case_.insert(part);
      append(given, earlier.shown);
    } else if (kind == Cited::assumptions) {
      append(given, assumed_);
    } else if (kind == Cited::claim) {
      append(given, cite_claim(name));
    } else if (kind == Cited::standing) {
      uses_.insert(name);
      append(given, learn(standing_condition(name)));
    } else {
      const Axiom axiom = step_axiom(*grounds_.standing, grounds_.stage, name);
      if (!axiom.uses.empty()) uses_.insert(axiom.uses);
      append(given, learn({axiom.fact}));
    }
  }
  append(given, when);
  return given;
}

void Derivation::join_cases(const ProofLine& line, const Shown& goal) const {
  std::vector<Condition> cases;
  for (const auto& [kind, name] : citations(line, lines_.size(), *grounds_.standing)) {
    const Shown* earlier = kind == Cited::earlier_line ? &lines_.at(std::stoul(name) - 1) : nullptr;
    if (earlier == nullptr || !includes_all(earlier->shown, goal.shown))
      throw ProofGap(
          fmt::format("the rule 'cases' cites lines that show the same, and '{}' is not one", name));
    std::erase_if(cases.emplace_back(earlier->when),
                  [&](const Comparison& part) { return includes(goal.when, part); });
  }
  if (!cover_all_values(cases))
    throw ProofGap("the cases are not ranges of one quantity that cover all its values");
}

/// That the goals follow for an arbitrary coordinate. The given facts are true, and so are defined.
Statement Derivation::in_one_coordinate(const Condition& goals, Condition given,
                                        const ProofLine& line) const {
  std::vector<Expr> opaque = line.opaque;
  for (Expr& part : opaque) part = substitute(part, grounds_.model->abbreviations);
  auto unfolded = grounds_.model->definitions;
  std::erase_if(unfolded,
                [&](const auto& entry) { return std::ranges::count(line.unfold, entry.first.name()) == 0; });
  Coordinate coordinate(opaque, unfolded);
  std::ranges::transform(given, given.begin(), componentwise);
  Statement statement{{}, {}, coordinate(goals), true};
  Condition projected = coordinate(given);

  const std::vector<Expr> quantities = coordinate.quantities();
  static const Condition ranges = step_ranges();
  for (const Comparison& range : ranges) {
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
      append(projected, coordinate(bounds_on_entry(quantity)));
    append(projected, coordinate(bounds_on_extreme(quantity, given)));
  }
  append(statement.hypotheses, projected);
  statement.variables = coordinate.names();
  statement.quantities = coordinate.quantities();
  return statement;
}

}  // namespace hlcp::detail
