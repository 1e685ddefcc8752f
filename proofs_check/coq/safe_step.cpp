#include "proofs_check/coq/safe_step.hpp"

#include <fmt/format.h>

#include "core/parallel.hpp"
#include "proofs_check/checker/check.hpp"
#include "proofs_check/checker/induction.hpp"
#include "proofs_check/checker/lifting_rules.hpp"
#include "proofs_check/coq/lemma.hpp"
#include "proofs_check/coq/replay.hpp"
#include "proofs_check/prove/prover.hpp"
#include "proofs_check/tighten/theorem.hpp"

// The argument of docs/safe-step.md, as lemmas about steps: one for the window, one for each slab, and the
// theorem, which takes the slabs in turn. Its variable is v, where the certificate has t = v².

namespace hlcp::detail::coq {
namespace {

constexpr int window_digits = 12;
constexpr double seconds_for_the_window = 60;

Expr total_of(const Expr& vector) { return Expr::apply(Op::sum, {vector}); }

/// A number near the root of an end of the window, on the side of 1.
Rational inner_root(const Rational& end) {
  Rational root = round_to_digits(std::sqrt(end.get_d()), window_digits);
  const bool is_outside = end < 1 ? root * root < end : root * root > end;
  return is_outside ? round_to_digits(root.get_d() * (end < 1 ? 1 + 1e-11 : 1 - 1e-11), window_digits) : root;
}

/// Each obligation by one subdivision, where that serves.
Proof subdivisions(const Statement& statement) {
  Proof all;
  for (const Obligation& obligation : obligations_of(statement)) {
    std::optional<Proof> found;
    for (const Comparison& alternative : obligation.alternatives) {
      const Expr term = as_fact(alternative).term;
      const bool strict = alternative.relation == Relation::less;
      const Proof proof =
          as_fact(alternative).signs.allows(1)
              ? Proof{Subdivide{term, strict}, Contradiction{term}}
              : Proof{Subdivide{-term, strict}, Identity{term, -(-term)}, Contradiction{term}};
      for (const Proof& candidate : {Proof{Contradiction{term}}, proof}) {
        if (!found && !find_flaw(obligation, candidate)) found = candidate;
      }
    }
    if (!found && obligation.alternatives.size() == 1) found = certify(obligation, {});
    if (!found) throw Unexportable("an inequality of a slab is not proved when it is written in v");
    append(all, *found);
  }
  return all;
}

/// The proximity at one iterate, as a sum.
struct Distance {
  Expr v, delta, total, psi, sum;
  Condition domain;
};

class SafeStepProof {
 public:
  SafeStepProof(const Model& model, const Certificate& certificate)
      : model_(model),
        algorithm_(certificate.algorithm),
        proof_(certificate.stages.at(0)),
        stage_(algorithm_, 0, certificate.min_n),
        c_(certificate.c),
        least_n_(Rational(certificate.min_n)),
        kappa_(algorithm_.kappa),
        low_(inner_root(proof_.t_low)),
        high_(inner_root(proof_.t_high)),
        before_(distance_at(v_)),
        after_(distance_at(named("v_next"))) {}

  /// The standing premises, with that one on theta.
  [[nodiscard]] Condition premises(const Comparison& on_theta) const {
    Condition all{at_most(least_n_, n_), on_theta};
    if (model_.problem_class() == ProblemClass::p_star) all.push_back(equals(symbol::kappa(), kappa_));
    for (const Comparison& part : neighbourhood(v_, "delta", symbol::tau())) all.push_back(part);
    return all;
  }

  [[nodiscard]] Expr longest_step() const { return c_ / sqrt(n_); }
  [[nodiscard]] Expr gap_bound() const { return Expr(proof_.t_high) * n_; }

  Lemma window(const std::string& unit, Exported& exported) const {
    Assertions shown = as_assertions(in_window());
    shown.push_back({at_most(total_of(sqr(v_)), gap_bound())});
    return prove_lemma(
        model_, unit,
        {lean_premises(model_, neighbourhood(v_, "delta", symbol::tau()), model_.step_facts()), shown}, {},
        [this](Argument& argument) { find_window(argument); }, exported);
  }

  Lemma slab(const std::string& unit, const Slab& slab, Exported& exported) const {
    Condition given = in_window();
    given.insert(given.end(), {at_most(Expr(slab.theta_low), theta_), at_most(theta_, Expr(slab.theta_high)),
                               short_step()});
    if (model_.problem_class() == ProblemClass::p_star) given.push_back(equals(symbol::kappa(), kappa_));
    return prove_lemma(
        model_, unit, {as_assertions(given), conclusions()}, {},
        [&](Argument& argument) { in_slab(argument, slab); }, exported);
  }

  /// It cites the window, and then the slabs.
  Lemma theorem(Theorem theorem, const std::vector<Slab>& slabs, const std::vector<Lemma>& cited,
                Exported& exported) const {
    const Comparison on_theta = at_most(theta_, longest_step());
    const Assertions goals = model_.expand(conclusions());
    const std::function<void(Argument&, std::size_t)> from_slab = [&](Argument& argument, std::size_t i) {
      const Expr end(slabs[i].theta_high);
      const auto take = [&] { argument.use(i + 1); };
      if (i + 1 < slabs.size())
        return argument.split(theta_, end, goals, take, [&] { from_slab(argument, i + 1); });
      argument.show({at_most(theta_, end)}, {below(0, theta_), at_most(least_n_, n_), short_step()});
      take();
    };
    const auto reasoning = [&](Argument& argument) {
      argument.use(0);
      argument.show({short_step()}, {below(0, theta_), at_most(1, n_), on_theta});
      from_slab(argument, 0);
    };
    return prove_theorem(model_, std::move(theorem),
                         {lean_premises(model_, premises(on_theta), model_.step_facts()), conclusions()},
                         cited, reasoning, exported);
  }

  /// That the bound is enough. It has the factors under its logarithm in another order than the induction.
  void count(Argument& argument, const Expr& bound) const {
    const std::vector<Expr> parts = subexpressions({bound});
    const Expr logarithm = *std::ranges::find(parts, Op::log, &Expr::op);
    const Expr steps = before_rounding(bound);
    argument.show({below(-1, steps), at_most(logarithm, steps * theta_)},
                  {at_most(1, n_), equals(theta_, longest_step())}, {logarithm});
    const Expr ratio = Expr::variable("mu0") * gap_bound() / Expr::variable("eps");
    argument.rewrite({at_most(Expr::apply(Op::log, {ratio}), steps * theta_)}, logarithm[0], ratio);
  }

 private:
  [[nodiscard]] Expr named(const char* vector) const { return model_.expand(Expr::variable(vector, true)); }

  [[nodiscard]] Condition neighbourhood(const Expr& v, const char* delta, const Expr& radius) const {
    Condition all = substitute(algorithm_.domain, {{v_, v}});
    all.push_back(at_most(Expr::variable(delta), radius));
    for (Comparison& part : all) {
      for (Expr* side : {&part.left, &part.right}) *side = algorithm_.with_constants(*side);
    }
    return all;
  }

  [[nodiscard]] Distance distance_at(const Expr& v) const {
    const auto there = [&](const Expr& formula) { return substitute(model_.expand(formula), {{v_, v}}); };
    const Expr total = there(separable_form(algorithm_).value().total);
    const Expr psi = premises_of(Rule::sum, at_most(total, 0)).front().left;
    Condition domain = neighbourhood(v_, "delta", 0);
    domain.pop_back();
    for (Comparison& part : domain) {
      part = componentwise(part);
      for (Expr* side : {&part.left, &part.right}) *side = there(*side);
    }
    return {v, there(Expr::variable("delta")), total, psi, total_of(psi), domain};
  }

  [[nodiscard]] Assertions conclusions() const {
    Condition all{below(0, Expr::variable("x_plus", true)), below(0, Expr::variable("y_plus", true))};
    std::ranges::copy(
        neighbourhood(Expr::variable("v_next", true), "delta_next", algorithm_.stages.front().within),
        std::back_inserter(all));
    return model_.with_stated_needs(all);
  }

  [[nodiscard]] Comparison short_step() const { return at_most(sqr(theta_) * n_, sqr(c_)); }
  [[nodiscard]] Condition in_window() const {
    return {at_most(low_, v_), at_most(v_, high_), at_most(before_.sum, stage_.level)};
  }

  /// By the rule for sums, with the inequality in one coordinate from the prover.
  static void by_sum(Argument& argument, const Comparison& goal, const Condition& given,
                     const std::vector<Expr>& opaque) {
    argument.show(premises_of(Rule::sum, goal), given, opaque);
    argument.lift(Rule::sum, goal);
  }

  /// What relates delta to the sum of its terms.
  Condition add_up(Argument& argument, const Distance& at) const {
    const Expr& entry = stage_.is_square ? at.psi[0] : at.psi;
    by_sum(argument, equals(at.sum, at.total), {}, {entry});
    Condition given = at.domain;
    given.push_back(below(0, at.v));
    argument.show({at_most(0, at.psi)}, stage_.is_square ? Condition() : given,
                  {stage_.is_square ? entry : at.v});
    argument.bound_entries(at.sum);
    argument.show({at_most(0, at.sum)}, {at_most(0, at.psi), at_most(at.psi, at.sum)}, {at.psi});
    return {equals(at.sum, at.total), at_most(0, at.sum)};
  }

  void find_window(Argument& argument) const {
    Condition given = add_up(argument, before_);
    given.push_back(at_most(before_.delta, algorithm_.with_constants(symbol::tau())));
    const Comparison within_level = at_most(before_.sum, stage_.level);
    argument.show({within_level}, given);
    argument.show({at_most(before_.psi, stage_.level)}, {within_level, at_most(before_.psi, before_.sum)},
                  {before_.psi});
    for (const Comparison& end : {at_most(low_, v_), at_most(v_, high_)}) rule_out_beyond(argument, end);
    by_sum(argument, at_most(total_of(sqr(v_)), gap_bound()), {below(0, v_), at_most(v_, high_)}, {});
  }

  /// Beyond that end psi is above the level. The prover shows that best on its own, with the end in its box.
  void rule_out_beyond(Argument& argument, const Comparison& end) const {
    Condition given = before_.domain;
    given.insert(given.end(), {below(0, v_), at_most(before_.psi, stage_.level)});
    const Statement statement = argument.pose({end}, given);
    const Comparison& goal = statement.conclusion.front();
    const Comparison& low_psi = statement.hypotheses.back();
    Obligation outside{statement.variables, statement.hypotheses, {below(low_psi.right, low_psi.left)}};
    outside.hypotheses.back() = below(goal.right, goal.left);
    const auto found = certify(outside, {.seconds = seconds_for_the_window});
    if (!found) throw Unexportable("the window is not proved when it is written in v");

    const Expr inside = goal.right - goal.left;
    const Expr past = goal.left - goal.right;
    // Only a fact about `variable - number` narrows the box.
    const Expr offset = goal.right.is_number() ? past : inside;
    Proof proof{Identity{past, -inside}, Identity{offset, offset},
                Identity{low_psi.left - low_psi.right, -(low_psi.right - low_psi.left)}};
    append(proof, *found);
    argument.apply(statement, proof);
  }

  /// The class, as the sum of a formula in r and b with the value of kappa in it.
  Comparison class_as_sum(Argument& argument) const {
    const Assertion fact = model_.expand(model_.class_facts()).back();
    const Expr g = class_term();
    Condition given{fact};
    if (model_.problem_class() == ProblemClass::p_star) {
      given.push_back(equals(total_of(g), fact.right));
      by_sum(argument, given.back(), {equals(symbol::kappa(), kappa_)}, {r_});
    } else {
      given.push_back(equals(total_of(g), sqr(fact.right) - sqr(fact.left)));
      by_sum(argument, given.back(), {}, {r_});
    }
    const Comparison result{0, fact.relation, total_of(g)};
    argument.show({result}, given);
    return result;
  }

  [[nodiscard]] Expr class_term() const {
    const Expr product = sqr(r_) - sqr(b_);
    return model_.problem_class() == ProblemClass::p_star
               ? product + 4 * kappa_ * Expr::apply(Op::max, {product, 0})
               : product;
  }

  /// Bounds B², and returns that bound, which is positive.
  Expr bound_b(Argument& argument, const Slab& slab, const Comparison& in_class) const {
    const Expr weight = 1 + 4 * kappa_;
    const Expr squares = total_of(sqr(r_));
    const Expr length = sqr(model_.length());
    const Expr rest = weight * sqr(r_) - class_term();
    const Comparison of_rest = equals(total_of(rest), weight * squares - in_class.right);
    argument.show({at_most(0, rest), at_most(0, sqr(r_))}, {}, {r_});
    for (const Expr& sum : {total_of(rest), squares}) argument.bound_entries(sum);
    by_sum(argument, of_rest, {}, {r_});

    const Expr ell(stage_.reach ? slab.reach.at(0) : 0);
    const Expr lambda(stage_.reach ? slab.reach.at(1) : 1);
    const Comparison reach = at_most(length * squares, ell * sqr(theta_) * n_ + lambda * before_.sum);
    if (stage_.reach) {
      const Statement statement = argument.pose(premises_of(Rule::sum, reach), box_of(slab));
      argument.apply(statement, subdivisions(statement));
      argument.lift(Rule::sum, reach);
    } else {
      by_sum(argument, reach, {}, {r_});
    }
    const Expr q = stage_.reach ? ell * sqr(c_) + lambda * stage_.level : stage_.level;
    const Comparison within_q = at_most(length * squares, q);
    argument.show({within_q}, {reach, short_step(), at_most(before_.sum, stage_.level)});

    const Expr most = kappa_ == 0 ? q : weight * q - 4 * kappa_ * sqr(model_.damped(r_));
    const Comparison of_r = at_most(sqr(r_), squares);
    const Comparison of_b = at_most(sqr(b_), weight * squares - 4 * kappa_ * sqr(r_));
    argument.show({of_b}, {at_most(rest, total_of(rest)), of_rest, in_class, of_r}, {r_});
    argument.show({below(0, most), at_most(sqr(model_.damped(b_)), most)}, {of_b, of_r, within_q},
                  {r_, model_.length()});
    return most;
  }

  [[nodiscard]] Condition box_of(const Slab& slab) const {
    return {at_most(low_, v_), at_most(v_, high_), at_most(Expr(slab.theta_low), theta_),
            at_most(theta_, Expr(slab.theta_high))};
  }

  /// Shows the rows and their needs on the box, in which B² is a share of the most that it can be.
  void on_box(Argument& argument, const Slab& slab, const Expr& most, const Condition& rows) const {
    const Expr b_squared = sqr(model_.damped(b_));
    const Expr share = b_squared / most;
    const Condition of_share{at_most(0, share), at_most(share, 1)};
    argument.show({of_share[0], of_share[1], equals(share * most, b_squared)},
                  {below(0, most), at_most(b_squared, most)}, {model_.damped(b_), most});
    Condition box = box_of(slab);
    box.insert(box.end(), of_share.begin(), of_share.end());
    const Statement statement = argument.pose(substitute(rows, {{b_squared, share * most}}), box, {share});
    argument.apply(statement, subdivisions(statement));
    for (const Assertion& shown : with_needs(rows)) argument.rewrite(shown, share * most, b_squared);
  }

  void in_slab(Argument& argument, const Slab& slab) const {
    const Comparison in_class = class_as_sum(argument);
    const Expr big_r = model_.damped(r_);
    const Expr big_b = model_.damped(b_);
    const Condition interior{below(0, v_ + big_r), below(0, named("product_plus"))};
    const Expr ell(slab.next.at(0));
    const Expr lambda1(slab.next.at(1));
    const Expr lambda2(slab.next.at(2));
    Condition variants;
    for (const Expr& weight : std::vector{Expr(1), 1 + 4 * kappa_}) {
      if (variants.empty() || !(weight == 1))
        variants.push_back(at_most(after_.psi, ell * sqr(theta_) + lambda1 * before_.psi +
                                                   lambda2 * weight * (sqr(big_b) - sqr(big_r))));
    }
    Condition rows = interior;
    rows.push_back(below(0, after_.v));
    for (const Condition& more : {after_.domain, variants}) rows.insert(rows.end(), more.begin(), more.end());
    on_box(argument, slab, bound_b(argument, slab, in_class), rows);

    for (const char* name : {"x", "y"}) {
      const Expr own = Expr::variable(name, true);
      argument.show({below(0, named((name + std::string("_plus")).c_str()))},
                    {interior[0], interior[1], below(0, own), below(0, v_)}, {v_ + big_r, big_b});
    }
    const Comparison summed = at_most(after_.sum, ell * sqr(theta_) * n_ + lambda1 * before_.sum -
                                                      lambda2 * sqr(model_.length()) * in_class.right);
    by_sum(argument, summed, variants,
           {after_.psi, r_, stage_.is_square && before_.psi[0] == r_ ? r_ : before_.psi});
    Condition given = add_up(argument, after_);
    given.push_back(at_most(after_.sum, stage_.next_level));
    argument.show({given.back()}, {summed, short_step(), at_most(before_.sum, stage_.level), in_class});
    argument.show({at_most(after_.delta, algorithm_.with_constants(algorithm_.stages.front().within))},
                  given);
  }

  const Model& model_;
  const Algorithm& algorithm_;
  const StageProof& proof_;
  SafeStage stage_;
  Expr v_ = symbol::v(), n_ = symbol::n(), theta_ = symbol::theta(), r_ = named("r"), b_ = named("b");
  Expr c_, least_n_, kappa_, low_, high_;
  Distance before_, after_;
};

/// Those that cover more of theta than the ones before.
std::vector<Slab> needed_slabs(std::vector<Slab> slabs) {
  Rational covered = 0;
  std::erase_if(slabs, [&](const Slab& slab) {
    return slab.theta_high <= std::exchange(covered, std::max(covered, slab.theta_high));
  });
  return slabs;
}

}  // namespace

Exported export_safe_step(const Model& model, const Certificate& certificate, Theorem safe,
                          std::optional<Theorem> count) {
  const SafeStepProof proof(model, certificate);
  const std::vector<Slab> slabs = needed_slabs(certificate.stages.at(0).slabs);
  std::vector<Lemma> lemmas(slabs.size() + 1);
  std::vector<Exported> parts(lemmas.size());
  parallel_for(lemmas.size(), [&](std::size_t i) {
    lemmas[i] = i == 0 ? proof.window("Window_of_" + safe.name, parts[i])
                       : proof.slab(fmt::format("Slab_{}_of_{}", i, safe.name), slabs[i - 1], parts[i]);
  });
  Exported all;
  for (Exported& part : parts) all.add(std::move(part));
  const Lemma step = proof.theorem(std::move(safe), slabs, lemmas, all);
  if (!count) return all;

  const Condition assumed = proof.premises(equals(symbol::theta(), proof.longest_step()));
  const Comparison promise = theorem_claims(certificate).claims.back().check.front();
  const auto from_lemmas = [](Argument& argument) {
    argument.use(0);
    argument.use(1);
  };
  all.add(prove_by_induction(model, with_constant(certificate.algorithm, certificate.c), std::move(*count),
                             {.assumed = assumed,
                              .invariant = assumed,
                              .gap = proof.gap_bound(),
                              .is_after_step = false,
                              .promises = {promise},
                              .opening = [&](Argument& argument) { proof.count(argument, promise.right); },
                              .step = from_lemmas,
                              .cited = {lemmas.front(), step}}));
  return all;
}

}  // namespace hlcp::detail::coq
