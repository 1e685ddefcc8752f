#include "proofs_check/coq/witness.hpp"

#include <fmt/format.h>

#include "proofs_check/checker/coordinate.hpp"
#include "proofs_check/claims/judge.hpp"

namespace hlcp::detail::coq {
namespace {

/// Fewer than Coq takes, so that it decides whatever we do.
constexpr long bits_at_a_step = 192;

Rational usual_eps() { return ratio(1, 100'000'000); }

/// A first step with x = y, as closed formulas.
class ExactStep {
 public:
  struct Alike {
    std::size_t count;
    Expr v, b;
  };

  ExactStep(const Model& model, const Algorithm& algorithm, std::vector<Alike> groups,
            const std::optional<Rational>& theta, const Rational& mu, const Rational& eps = usual_eps())
      : model_(model), groups_(std::move(groups)), written_(groups_) {
    Rational n = 0;
    for (const Alike& group : groups_) n += group.count;
    const Expr own_theta = substitute(algorithm.with_constants(algorithm.theta), {{symbol::n(), Expr(n)}});
    settings_ = {theta ? Expr(*theta) : own_theta, algorithm.with_constants(symbol::tau()),
                 Expr(algorithm.kappa), Expr(mu), Expr(eps)};
    for (std::size_t i = 0; i < settings_.size(); ++i)
      scalars_.emplace(Expr::variable(Model::variables()[i + 1]), settings_[i]);
    scalars_.insert({{symbol::n(), Expr(n)}, {symbol::mu(), Expr(mu)}, {Expr::variable("k"), 1}});
    if (model.problem_class() != ProblemClass::skew) return;
    scalars_.emplace(Expr::variable("is_skew"), 1);
    if (std::ranges::all_of(groups_, [](const Alike& group) { return group.b == 0; })) return;
    const Expr scale =
        at(Expr::apply(Op::norm, {model.expand(symbol::r())}) / Expr::apply(Op::norm, {b()}), 0);
    for (Alike& group : groups_) group.b = group.b * scale;
  }

  /// Whether Coq will find that it is a step in the class, at which all of these hold.
  [[nodiscard]] bool meets(Assertions assertions) const {
    extend(assertions, model_.conditions());
    extend(assertions, Model::start_facts());
    extend(assertions, {{below(0, model_.shrink())}});
    const bool is_still = std::ranges::all_of(groups_, [](const Alike& group) { return group.b == 0; });
    if (model_.problem_class() != ProblemClass::skew || is_still) extend(assertions, model_.class_facts());
    return std::ranges::all_of(assertions,
                               [this](const Assertion& own) { return truth_of(own) == Truth::yes; });
  }

  [[nodiscard]] Truth truth_of(const Assertion& assertion) const {
    Truth all = Truth::yes;
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      const Expr left = at(model_.expand(assertion.left), i);
      const Expr right = at(model_.expand(assertion.right), i);
      if (!variables_of({left, right}).empty()) return Truth::maybe;
      const Exact room = left == right ? Exact(0.0) : evaluate<Exact>(right - left);
      const Truth holds =
          assertion.denied ? less(Exact(0.0), abs(room)) : compare(Exact(0.0), assertion.relation, room);
      all = std::min(all, defined(room) ? holds : Truth::maybe);
    }
    return all;
  }

  [[nodiscard]] std::string record(Data& data) const {
    std::vector<std::string> groups;
    groups.reserve(written_.size());
    for (const auto& [count, v, own_b] : written_)
      groups.push_back(fmt::format("Build_group {} {} {}", count, data(v), data(own_b)));
    return fmt::format("Definition at_step := {{| groups := [{}]; settings := {} |}}.",
                       fmt::join(groups, "; "), data.list(settings_));
  }

  [[nodiscard]] std::string description() const {
    std::vector<std::string> groups;
    groups.reserve(written_.size());
    for (const auto& [count, v, own_b] : written_)
      groups.push_back(fmt::format("{} with v = {} and b = {}", count, to_text(v), to_text(own_b)));
    return fmt::format("It fails at a first step with theta = {}, whose coordinates are {}.",
                       to_text(settings_.front()), fmt::join(groups, ", "));
  }

 private:
  static Expr b() { return Expr::variable("b", true); }

  /// An expanded formula in one group.
  [[nodiscard]] Expr at(const Expr& formula, std::size_t group) const {
    Substitution values = scalars_;
    const Expr x = groups_[group].v * sqrt(scalars_.at(symbol::mu()));
    values.insert({{symbol::v(), groups_[group].v},
                   {b(), groups_[group].b},
                   {Expr::variable("x", true), x},
                   {Expr::variable("y", true), x}});
    for (const Expr& part : subexpressions({formula})) {
      if (is_aggregate(part)) values.emplace(part, over_all(part));
    }
    return substitute(formula, values);
  }

  [[nodiscard]] Expr over_all(const Expr& aggregate) const {
    const bool adds = aggregate.op() == Op::sum || aggregate.op() == Op::norm;
    const Op join = adds ? Op::add : (aggregate.op() == Op::smallest ? Op::min : Op::max);
    Expr total;
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      Expr entry = at(aggregate.op() == Op::norm ? sqr(aggregate[0]) : aggregate[0], i);
      if (adds) entry = Expr(Rational(groups_[i].count)) * entry;
      total = i == 0 ? entry : Expr::apply(join, {total, entry});
    }
    return aggregate.op() == Op::norm ? sqrt(total) : total;
  }

  const Model& model_;
  /// Coq scales the b of a skew pair by itself.
  std::vector<Alike> groups_, written_;
  std::vector<Expr> settings_;
  Substitution scalars_;
};

/// The trial's step to that many digits. The class limits b, so that is rounded inwards.
std::vector<ExactStep::Alike> rounded(const State& state, int digits) {
  std::vector<ExactStep::Alike> groups;
  for (const auto& [count, t, b, r] : state) {
    const double inward = b * std::copysign(1 - std::pow(10.0, 2 - digits), r);
    if (count > 0)
      groups.push_back(
          {count, Expr(round_to_digits(std::sqrt(t), digits)), Expr(round_to_digits(inward, digits))});
  }
  return groups;
}

}  // namespace

Exported export_broken(const Model& model, const Algorithm& algorithm, Theorem theorem,
                       const Implication& rule, const Trial& trial) {
  const WorkingPrecision precision(bits_at_a_step);
  const char* obstacle = "it is not seen to fail at a step with x = y near its witness";
  for (const int digits : {2, 4, 7, 10, 13}) {
    const ExactStep step(model, algorithm, rounded(trial.state, digits), trial.theta,
                         trial.scales.x * trial.scales.y);
    const auto fails = [&](const Assertion& conclusion) { return step.truth_of(conclusion) == Truth::no; };
    if (!step.meets(rule.premises) || std::ranges::none_of(rule.conclusions, fails)) continue;
    const auto is_in_the_way = [&](const Assertion& need) {
      return need.is_dispensable && step.truth_of(need) != Truth::yes;
    };
    if (std::ranges::any_of(rule.conclusions, is_in_the_way)) {
      obstacle = power_at_witness;
      continue;
    }
    Module module;
    Data data(module, Model::variables());
    module.add(step.record(data));
    const std::string arguments = fmt::format("{} ({}, {}) at_step", model.formulas(),
                                              data.list(rule.premises), data.list(rule.conclusions));
    const std::string accepted = module.check("breaks " + arguments);
    theorem.is_refuted = true;
    theorem.about += '\n' + step.description();
    return conclude(std::move(theorem), module,
                    fmt::format("exact_no_check (broken {} {}).", arguments, accepted), {model.unit_name()});
  }
  throw Unexportable(obstacle);
}

Exported export_start(const Model& model, const Algorithm& algorithm, const std::string& name,
                      const Assertions& assumed, Module& module) {
  const WorkingPrecision precision(bits_at_a_step);
  std::set<Rational> orders{1, 4, 100, 10'000, 1'000'000'000};
  std::map<Expr, Rational> chosen{{Expr::variable("mu0"), 1}, {Expr::variable("eps"), usual_eps()}};
  for (const Assertion& part : assumed) {
    for (const auto& [named, value] : {std::pair{part.left, part.right}, {part.right, part.left}}) {
      if (named == symbol::n() && value.is_integer() && value.value() > 0 &&
          value.value().get_num().fits_slong_p())
        orders.insert(value.value());
      if (!chosen.contains(named) || !value.is_number() || value.value() <= 0) continue;
      const Rational inwards = named == part.left ? ratio(1, 2) : Rational(2);
      chosen[named] = part.relation == Relation::less ? Rational(value.value() * inwards) : value.value();
    }
  }
  for (const Rational& n : orders) {
    const ExactStep step(model, algorithm, {{n.get_num().get_ui(), 1, 0}}, std::nullopt,
                         chosen.at(Expr::variable("mu0")), chosen.at(Expr::variable("eps")));
    if (!step.meets(assumed)) continue;
    Data data(module, Model::variables());
    module.add(step.record(data));
    const std::string arguments = model.formulas() + " plan at_step";
    const Theorem theorem{name + "'hypotheses", "The hypotheses of claim_" + name + " can be met.",
                          fmt::format(" exists P o z0, let m := {} (n P) o in\n  is_start P m o z0 /\\{}",
                                      model.name(), in_lines(clauses_of({}, assumed), Model::of_start())),
                          unit_name(name) + ".met"};
    const std::string accepted = module.check("meets " + arguments);
    module.add(fmt::format("Theorem met : {}.\nProof. exact_no_check (can_start {} {}). Qed.", theorem.type(),
                           arguments, accepted));
    return {{theorem}};
  }
  return {};
}

}  // namespace hlcp::detail::coq
