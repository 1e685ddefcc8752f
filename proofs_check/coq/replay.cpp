#include "proofs_check/coq/replay.hpp"

#include <fmt/format.h>

#include "core/expr/derivative.hpp"
#include "core/expr/print.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/counterexample.hpp"
#include "proofs_check/checker/descent.hpp"
#include "proofs_check/checker/laws.hpp"
#include "proofs_check/prove/prover.hpp"

namespace hlcp::detail::coq {
namespace {

constexpr int subdivision_depth = 220;
constexpr long bits_for_bounds = 128;
constexpr double seconds_for_a_step = 30;

Fact fact_of(const Assertion& assertion) {
  const Fact fact = as_fact(assertion);
  return {fact.term, assertion.denied ? ~fact.signs : fact.signs};
}

/// What an obligation shows, unless Coq sees that by itself.
std::optional<Assertion> goal_of(const Obligation& obligation) {
  const Assertion goal =
      obligation.purpose ? need_of(*obligation.purpose) : Assertion{obligation.alternatives.front()};
  if ((goal.is_need && is_trivial(goal)) || says_only_defined(goal)) return std::nullopt;
  return goal;
}

/// Gives Coq the box of an obligation. Our checker also takes bounds that are formulas, through their ranges.
class BoxProof {
 public:
  BoxProof(const Obligation& obligation, Data& data) : variables_(obligation.variables), data_(data) {
    Condition by_numbers;
    Condition by_formulas;
    for (const Comparison& part : obligation.hypotheses)
      (part.left.is_number() || part.right.is_number() ? by_numbers : by_formulas).push_back(part);
    box_ = bounding_box({variables_, by_numbers, {}});
    for (int round = 0; round < 2; ++round) {
      for (const Comparison& part : by_formulas) take(part);
    }
    const Box wanted = bounding_box(obligation);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      for (std::size_t end = 0; end < 2; ++end) widen(i, end, wanted[i].ends.at(end));
    }
  }

  [[nodiscard]] std::string then(std::string next) const {
    return data_.module().chain(steps_, std::move(next));
  }

 private:
  /// It is not negative if a lies on the side of that end, as seen from b.
  static Expr beyond(const Expr& a, const Expr& b, std::size_t end) { return end == 0 ? b - a : a - b; }

  void by_identity(const Expr& term, const Expr& form) {
    steps_.push_back(fmt::format("ByIdentity {} {}", data_(term), data_(form)));
  }

  void take(const Comparison& part) {
    Condition known = as_condition(box_, variables_);
    known.push_back(part);
    const Box narrower = bounding_box({variables_, known, {}});
    for (std::size_t i = 0; i < box_.size(); ++i) {
      const Expr variable = Expr::variable(variables_[i]);
      if (!(part.left == variable) && !(part.right == variable)) continue;
      const Expr& bound = part.left == variable ? part.right : part.left;
      for (std::size_t end = 0; end < 2; ++end) {
        const auto& value = narrower[i].ends.at(end);
        if (!value || (value == box_[i].ends.at(end) && narrower[i].open.at(end) == box_[i].open.at(end)))
          continue;
        const Expr room = beyond(Expr(*value), bound, end);
        const Expr stated = as_fact(part).term;
        steps_.push_back(fmt::format("Enclose {} 0 {} [] {}", data_.list(box_), bits_for_bounds,
                                     data_(Fact{room, sign::nonnegative})));
        by_identity(beyond(Expr(*value), variable, end),
                    room + (stated == beyond(bound, variable, end) ? stated : -stated));
        box_[i].narrow(end, *value, narrower[i].open.at(end));
      }
    }
  }

  void widen(std::size_t i, std::size_t end, const std::optional<Rational>& wanted) {
    const auto& known = box_[i].ends.at(end);
    if (!wanted || !known || wanted == known) return;
    const Expr variable = Expr::variable(variables_[i]);
    const Expr from_known = beyond(Expr(*known), variable, end);
    const Fact stated = as_fact(end == 0 ? at_most(Expr(*known), variable) : at_most(variable, Expr(*known)));
    if (*known == 0) by_identity(from_known, end == 0 ? stated.term : -stated.term);
    by_identity(beyond(Expr(*wanted), variable, end), from_known + beyond(Expr(*wanted), Expr(*known), end));
  }

  const std::vector<std::string>& variables_;
  Data& data_;
  Box box_;
  /// Each lacks the proof that follows it.
  std::vector<std::string> steps_;
};

/// Reads a list of inferences from its start, as our checker's stack of contexts does.
class Translator {
 public:
  Translator(const Statement& statement, const Proof& proof, Data& data)
      : variables_(statement.variables), proof_(proof), data_(data) {
    const auto flaw = find_flaw(statement, proof, [this](const Context& context) { watch(context); });
    if (flaw) throw Unexportable("a certificate is rejected, at " + *flaw);
  }

  Replayed of_statement(const Statement& statement) {
    Replayed result{clauses_of(statement), {}};
    for (const Obligation& obligation : obligations_of(statement)) {
      std::string proof = of_obligation(obligation);
      if (goal_of(obligation)) result.proofs.push_back(std::move(proof));
    }
    return result;
  }

 private:
  /// The context of one inference, as far as it matters here.
  struct Seen {
    Box box{};
    /// Of an enclosure: the widest set of signs that tells the context as much.
    Signs signs{};
  };

  void watch(const Context& context) {
    const std::size_t index = seen_.size();
    if (const auto* last = index > 0 ? std::get_if<Enclose>(&proof_[index - 1]) : nullptr)
      seen_.back().signs = context.signs_of(last->term).value() | ~seen_.back().signs;
    Seen& seen = seen_.emplace_back(Seen{context.box()});
    if (const auto* next = std::get_if<Enclose>(&proof_[index]))
      seen.signs = context.signs_of(next->term).value_or(sign::any);
  }

  std::string share(const std::string& text) { return data_.module().share(text); }

  std::string of_obligation(const Obligation& obligation) {
    const std::size_t boxes_before = boxes_used_;
    std::string text = refutation();
    if (boxes_used_ > boxes_before) text = BoxProof(obligation, data_).then(text);
    for (const Comparison& alternative : obligation.alternatives | std::views::reverse) {
      const Fact fact = as_fact(alternative);
      if (!fact.term.is_number() || obligation.alternatives.size() == 1)
        text = share(fmt::format("Cases {} Evident {}", data_(fact), text));
    }
    return text;
  }

  std::string refutation() {
    const std::size_t index = next_++;
    return std::visit([&](const auto& inference) { return share(write(inference, seen_.at(index))); },
                      proof_.at(index));
  }

  std::string box(const Seen& seen) {
    ++boxes_used_;
    return data_.list(seen.box);
  }

  std::string write(const Contradiction& end, const Seen& /*seen*/) { return "Absurd " + data_(end.term); }

  std::string write(const Cases& cases, const Seen& /*seen*/) {
    const std::string yes = refutation();
    const std::string no = refutation();
    return fmt::format("Cases {} {} {}", data_(Fact{cases.term, cases.signs}), yes, no);
  }

  std::string write(const Identity& identity, const Seen& /*seen*/) {
    const std::string next = refutation();
    return fmt::format("ByIdentity {} {} {}", data_(identity.term), data_(identity.form), next);
  }

  std::string write(const ByLaws& by, const Seen& /*seen*/) {
    const auto& [term, other] = by;
    const std::string next = refutation();
    const auto laws = [&](const Expr& shift) {
      return fmt::format("ByLaws {} {} ({}) {}", data_(by.term), data_(by.other), shift.value().get_str(),
                         next);
    };
    if (term == other || term.op() != Op::power || laws_of(term, other).empty()) return laws(0);
    // Coq is told by what integer the exponents differ, or to which they add up, and why.
    const Expr law = laws_of(term, other).front().conclusion.term;
    const bool differ = law[0] == term;
    const Expr& factor = differ ? law[1][1] : law[1];
    if (factor.op() != Op::power) throw Unexportable("a certificate relates two powers of a number");
    const Expr excess = (differ ? term[1] - other[1] : term[1] + other[1]) - factor[1];
    return fmt::format("ByIdentity {} {} {}", data_(excess), data_(Expr(0)), share(laws(factor[1])));
  }

  std::string write(const Enclose& enclose, const Seen& seen) {
    const std::string next = refutation();
    return fmt::format("Enclose {} {} {} {} {} {}", box(seen), enclose.order, enclose.bits,
                       enclose.order == 0 ? "[]" : data_.list(enclose.centre),
                       data_(Fact{enclose.term, seen.signs}), next);
  }

  std::string write(const Subdivide& subdivide, const Seen& seen) {
    const std::string next = refutation();
    std::vector<Rational> origin;
    origin.reserve(seen.box.size());
    for (const Side& side : seen.box) origin.emplace_back(side.reaches(0) ? 0 : 1);
    return fmt::format("Subdivide {} {} {} {} {} {}", subdivision_depth, box(seen), data_.list(origin),
                       data_(subdivide.term), subdivide.strict, next);
  }

  std::string write(const Descent& descent, const Seen& seen) {
    ++boxes_used_;
    const auto& [term, i, end, strict_on_face, strict_rise] = descent;
    const auto premises = premises_of_descent(descent, seen.box, variables_).value();
    const Replayed domain = of_statement(premises[0]);
    const std::string on_face = of_statement(premises[1]).then("Evident", data_);
    std::string rise = of_statement(premises[2]).then("Evident", data_);
    const std::string next = refutation();
    const Expr variable = Expr::variable(variables_[i]);
    const Statement smooth{variables_, premises[2].hypotheses, positive_bases(term, variable)};
    if (!smooth.conclusion.empty()) rise = replay(smooth, find_certificate(smooth), data_).then(rise, data_);

    const Side& side = seen.box[i];
    const auto& far = side.ends.at(1 - end);
    const std::string record =
        fmt::format("Build_descent {} {} {} {} {} {} ({}) {} {} {}", data_(term), i,
                    data_(derivative(term, variable)), end == 0, data_(*side.ends.at(end)), side.open.at(end),
                    far ? fmt::format("Some ({}, {})", data_(*far), side.open.at(1 - end)) : "None",
                    data_.list(as_assertions(premises[1].hypotheses)), strict_on_face, strict_rise);
    return fmt::format("ByDescent {} {} {} {} {}", share(record), domain.then("Evident", data_), on_face,
                       domain.then(rise, data_), next);
  }

  const std::vector<std::string>& variables_;
  const Proof& proof_;
  Data& data_;
  std::vector<Seen> seen_;
  std::size_t next_ = 0;
  std::size_t boxes_used_ = 0;
};

}  // namespace

std::string Replayed::then(std::string next, Data& data) const {
  auto proof = proofs.rbegin();
  for (const Clause& clause : clauses | std::views::reverse) {
    if (clause.is_shown)
      next =
          data.module().share(fmt::format("Have {} {} {}", data(fact_of(clause.assertion)), *proof++, next));
  }
  return next;
}

std::vector<Clause> clauses_of(const Statement& statement) {
  std::vector<Clause> all;
  if (statement.presumes_defined) all = clauses_of(needs_of(sides(statement.hypotheses)), {});
  std::size_t assumed = 0;
  for (const Obligation& obligation : obligations_of(statement)) {
    for (; assumed < obligation.hypotheses.size(); ++assumed) {
      if (!says_only_defined(obligation.hypotheses[assumed]))
        all.push_back({{obligation.hypotheses[assumed]}});
    }
    if (const auto goal = goal_of(obligation)) all.push_back({*goal, true});
  }
  return all;
}

Replayed replay(const Statement& statement, const Proof& proof, Data& data) {
  return Translator(statement, proof, data).of_statement(statement);
}

Proof find_certificate(const Statement& statement) {
  Settlement settlement = prove(statement, {.seconds = seconds_for_a_step, .strict = true});
  if (settlement.verdict != Verdict::proved)
    throw Unexportable("Coq needs a certificate for " + shortened(to_text(statement.conclusion)) +
                       ", and none was found");
  return std::move(settlement.proofs.front());
}

}  // namespace hlcp::detail::coq
