#include "proofs_check/lemmas/sketch.hpp"

#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/claims/proof_text.hpp"
#include "proofs_check/claims/vocabulary.hpp"
#include "proofs_check/lemmas/sampling.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail {
namespace {

/// A line may cite lines by their numbers only if no claim's id is one.
std::optional<std::size_t> line_named(const std::string& name) {
  const bool is_count =
      !name.empty() && name.size() < 6 && name.find_first_not_of("0123456789") == std::string::npos;
  return is_count ? std::optional(std::stoul(name) - 1) : std::nullopt;
}

/// The names of the language and of the file, by what they stand for.
Substitution shorthand_of(const Quest& quest, const StepModel& model) {
  Substitution shorthand;
  for (const char* name : {"delta", "delta_plus", "delta_next", "gap_plus", "dxdy"})
    shorthand.emplace(model.abbreviations.at(Expr::variable(name)), Expr::variable(name));
  Names names = proof_names(quest.standing.algorithm);
  names.definitions = &quest.file.definitions;
  for (const auto& [name, definition] : quest.file.definitions) {
    if (!definition.parameters.empty() || names.variables.contains(name)) continue;
    try {
      const Expr meaning = substitute(parse_expression({name}, names), model.abbreviations);
      if (meaning.size() > 3) shorthand.emplace(meaning, Expr::variable(name, meaning.is_vector()));
    } catch (const InputError&) {
      continue;  // it is in the variables of some scalar claim
    }
  }
  return shorthand;
}

}  // namespace

From operator+(From a, const From& b) {
  for (const std::string& name : b) {
    if (std::ranges::count(a, name) == 0) a.push_back(name);
  }
  return a;
}

Sketch::Sketch(Quest& quest, std::size_t stage, const Condition& assume, const Condition& check,
               bool before_any_step)
    : quest_(quest),
      stage_(stage),
      model_(quest.standing.algorithm, stage),
      assumed_(substitute(assume, model_.abbreviations)),
      check_(substitute(check, model_.abbreviations)),
      shorthand_(shorthand_of(quest, model_)),
      start_({&quest.standing, stage, &model_,
              [&quest](const std::string& id) -> const Claim& {
                const auto found = std::ranges::find(quest.lemmas, id, &Claim::id);
                if (found == quest.lemmas.end()) throw ProofGap("no such lemma");
                return **found;
              },
              [this](const Statement& statement) { establish(statement); }, before_any_step},
             assume),
      derivation_(start_) {}

void Sketch::establish(const Statement& statement) {
  const ProofMemo::Entry* entry = quest_.memo.find(statement);
  if (entry == nullptr) {
    if (Clock::now() > quest_.deadline) throw ProofGap("the time is up");
    const bool fails = fails_at_a_sample(statement);
    if (only_sampling_ && !fails) return;
    entry =
        &quest_.memo.add(statement, fails ? std::nullopt : propose_proof(statement, after(quest_.seconds)));
  }
  if (!*entry) throw ProofGap("it is not proved");
}

Source Sketch::text_of(const Expr& formula) const {
  Substitution names = shorthand_;
  for (const Expr& part : subexpressions({formula})) {
    if (!part.is_number() || part.value().get_den() <= 8) continue;
    const std::string digits = to_text(Rational(abs(part.value())));
    if (digits.find('/') != std::string::npos) continue;
    names.emplace(part, part.value() < 0 ? -Expr::variable(digits) : Expr::variable(digits));
  }
  return {to_text(substitute(formula, names))};
}

Source Sketch::text_of(const Condition& condition) const {
  std::string text;
  for (std::size_t i = 0; i < condition.size(); ++i) {
    const auto& [left, relation, right, reversed] = condition[i];
    const bool chained = i > 0 && !reversed && !condition[i - 1].reversed && condition[i - 1].right == left;
    if (!chained) text += (i > 0 ? " and " : "") + text_of(reversed ? right : left).text;
    text += fmt::format(" {}{} {}", relation == Relation::equal ? '=' : (reversed ? '>' : '<'),
                        relation == Relation::less ? "" : "=", text_of(reversed ? left : right).text);
  }
  return {text};
}

ProofLine Sketch::written(ProofLine line) const {
  Claim claim{.id = "", .best = quest_.claim.best, .constant = quest_.claim.constant};
  const Names names = names_for(proof_names(algorithm()), quest_.file, claim);
  const auto is_in_show = [&](const Comparison& part) { return includes(line.show, part); };
  if (line.show.size() == check_.size() && std::ranges::all_of(check_, is_in_show)) {
    line.show.clear();
  } else {
    line.show = parse_condition(line.show_text.emplace(text_of(line.show)), names);
  }
  if (!line.when.empty()) line.when = parse_condition(line.when_text.emplace(text_of(line.when)), names);
  for (Expr& part : line.opaque) part = parse_expression(line.opaque_text.emplace_back(text_of(part)), names);
  for (const std::string& name : line.unfold) {
    if (quest_.file.definitions.contains(name)) claim.ambiguities.insert(name_clash(name));
  }
  if (!claim.ambiguities.empty()) {
    quest_.obstacle = "a proof would be ambiguous: " + describe_ambiguities(claim.ambiguities);
    throw ProofGap(quest_.obstacle);
  }
  return line;
}

bool Sketch::extend(Derivation& derivation, ProofLine line) const try {
  if (line.show.empty()) line.show = check_;
  derivation.add(line);
  return std::ranges::none_of(derivation.uses(),
                              [&](const std::string& name) { return quest_.waives(name); });
} catch (const ProofGap&) {
  return false;
}

bool Sketch::seems_to_follow(const ProofLine& line) {
  Derivation trial = derivation_;
  only_sampling_ = true;
  const bool follows = extend(trial, line);
  only_sampling_ = false;
  return follows;
}

std::optional<From> Sketch::add(const ProofLine& line) try {
  // No time goes into one part of a line of which another is false.
  if (!seems_to_follow(line)) return std::nullopt;
  ProofLine own = written(line);
  Derivation trial = derivation_;
  if (!extend(trial, own)) return std::nullopt;
  derivation_ = std::move(trial);
  lines_.push_back(std::move(own));
  return From{std::to_string(lines_.size())};
} catch (const ProofGap&) {
  return std::nullopt;
} catch (const InputError&) {  // a formula past the limits of the language
  return std::nullopt;
}

std::optional<std::vector<ProofLine>> Sketch::finish(const From& last) {
  const std::optional<From> roots = derivation_.shows(check_) ? last : add({.show = check_, .from = last});
  if (!roots) return std::nullopt;
  // From the old number of each line that is needed to its new one.
  std::map<std::size_t, std::size_t> kept;
  for (From open = *roots; !open.empty();) {
    const auto line = line_named(open.back());
    open.pop_back();
    if (line && kept.emplace(*line, 0).second)
      std::ranges::copy(lines_.at(*line).from, std::back_inserter(open));
  }
  std::vector<ProofLine> proof;
  Derivation again = start_;
  for (auto& [line, number] : kept) {
    for (std::string& name : proof.emplace_back(lines_[line]).from) {
      if (const auto cited = line_named(name)) name = std::to_string(kept.at(*cited));
    }
    number = proof.size();
    // A line that nothing cites may still have shown that something is defined.
    if (!extend(again, proof.back())) return lines_;
  }
  return again.shows(check_) ? proof : lines_;
}

Expr Sketch::unfolded(const Expr& formula) const {
  Expr result = formula;
  for (const auto& [name, meaning] : model_.definitions) result = substitute(result, {{name, meaning}});
  return result;
}

std::vector<std::string> Sketch::unfolding(const std::vector<Expr>& formulas,
                                           const std::set<std::string>& kept) const {
  std::set<std::string> used = variables_of(formulas);
  std::vector<std::string> names;
  for (const auto& [name, meaning] : model_.definitions) {
    if (!used.contains(name.name()) || kept.contains(name.name())) continue;
    names.push_back(name.name());
    used.merge(variables_of({meaning}));
  }
  return names;
}

}  // namespace hlcp::detail
