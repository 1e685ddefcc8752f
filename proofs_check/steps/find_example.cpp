#include "proofs_check/steps/find_example.hpp"

#include "hlcp/error.hpp"
#include "proofs_check/audit/example.hpp"
#include "proofs_check/checker/derivation.hpp"
#include "proofs_check/prove/find_point.hpp"
#include "proofs_check/steps/refute.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t usual_order = 4;
constexpr std::size_t longest_example_run = 20'000;
/// Of the time that is left, for one question about the parameters.
constexpr double share_for_parameters = 0.1;

/// The parts of a condition that name nothing else.
Condition parts_in(Condition condition, const std::set<std::string>& names) {
  std::erase_if(condition, [&](const Comparison& part) {
    return !std::ranges::includes(names, variables_of({part.left, part.right}));
  });
  return condition;
}

class ExampleSearch {
 public:
  ExampleSearch(const ClaimsFile& file, const Claim& claim, const Condition& hypotheses,
                const ProverOptions& options, Deadline deadline)
      : file_(file), claim_(claim), hypotheses_(hypotheses), options_(options), deadline_(deadline) {
    assumed_ = claim.assume;
    for (const Comparison& part : hypotheses) {
      const bool is_equation = part.relation == Relation::equal;
      if (is_equation && part.left.op() == Op::variable &&
          part.right == standing_value(file.standing, part.left.name())) {
        fixed_.emplace(part.left, part.right);
      } else if (!is_equation || is_about_parameters({part})) {  // each start is made to have the mean
        assumed_.push_back(part);
      }
    }
  }

  [[nodiscard]] std::optional<Example> run() const {
    Valuation parameters;
    if (auto example = from_centre(parameters, 1)) return example;
    if (auto other = other_parameters()) {
      parameters = std::move(*other);
      if (auto example = from_centre(parameters, 1)) return example;
    }
    if (auto example = off_centre(parameters)) return example;
    return is_past(deadline_) ? std::nullopt : from_centre(parameters, longest_example_run);
  }

 private:
  /// The file's method, with those values in place of its own. Throws InputError.
  [[nodiscard]] Plan plan_with(const Valuation& parameters) const {
    const auto text = [&](const char* name) {
      return parameters.contains(name) ? std::optional(to_text(parameters.at(name))) : std::nullopt;
    };
    const Algorithm& own = file_.standing.algorithm;
    Overrides overrides{.theta = text("theta"), .tau = text("tau"), .kappa = text("kappa")};
    if (own.lacks_kappa() && !overrides.kappa) overrides.kappa = "1";
    return {own.with(overrides), text("eps").value_or(RunOptions().eps), 1};
  }

  [[nodiscard]] std::optional<Example> checked(const Problem& problem, const Plan& plan) const try {
    Setup setup = prepare_run(problem, plan);
    const auto k = check_example(file_, claim_, hypotheses_, setup, deadline_);
    return k ? std::optional(Example{std::move(setup), *k}) : std::nullopt;
  } catch (const InputError&) {  // the method rules out this n or this theta
    return std::nullopt;
  }

  /// From x = e and y = mu0 e. The problem y = mu0 x is strictly monotone, and y = mu0 e is in every class.
  [[nodiscard]] std::optional<Example> from_centre(const Valuation& parameters, std::size_t iterations) const
      try {
    const std::size_t n = parameters.contains("n") ? parameters.at("n").get_num().get_ui() : usual_order;
    const Rational mu0 = parameters.contains("mu0") ? parameters.at("mu0") : Rational(1);
    Plan plan = plan_with(parameters);
    plan.max_iterations = iterations;
    for (const Rational& slope : {mu0, Rational(0)}) {
      Entries diagonal;
      for (std::size_t i = 0; i < n; ++i) diagonal.add(i, i, slope);
      auto example = checked({diagonal.build(n, n), Matrix::identity(n), RationalVector(n, mu0 - slope),
                              RationalVector(n, 1), RationalVector(n, mu0), mu0},
                             plan);
      if (!example) continue;
      example->equation = "y = " + (slope == 0 ? to_text(mu0) : slope == 1 ? "x" : to_text(slope) + "*x");
      return example;
    }
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }

  /// What the assumptions ask of the parameters that the file leaves open, for a first step.
  [[nodiscard]] Condition on_open_parameters() const {
    const Expr mu0 = Expr::variable("mu0");
    const Expr eps = Expr::variable("eps");
    Condition wanted =
        parts_in(substitute(assumed_, {{symbol::mu(), mu0}}), {"n", "theta", "tau", "kappa", "mu0", "eps"});
    std::set<std::string> names = variables_of(sides(wanted));
    if (claim_.scope == Scope::step && (names.contains("mu0") || names.contains("eps")))
      wanted.push_back(below(eps, symbol::n() * mu0));  // or else the run takes no step
    if (fixed_.contains(symbol::theta()))
      wanted.insert(wanted.end(), {below(0, symbol::theta()), below(symbol::theta(), 1)});
    for (std::size_t i = 0; i < fixed_.size(); ++i)
      wanted = substitute(wanted, fixed_);  // one may name another
    names = variables_of(sides(wanted));
    names.insert("n");
    std::ranges::copy(parts_in(step_ranges(), names), std::back_inserter(wanted));
    return wanted;
  }

  [[nodiscard]] std::optional<Valuation> point_with(const Condition& condition) const {
    if (is_past(deadline_)) return std::nullopt;
    const std::set<std::string> names = variables_of(sides(condition));
    return find_point({names.begin(), names.end()}, condition, options_,
                      share_of(deadline_, share_for_parameters))
        .counterexample;
  }

  /// The scalar prover knows no integers, so n is tried near a real value that it gives.
  [[nodiscard]] std::optional<Valuation> other_parameters() const {
    const Condition wanted = on_open_parameters();
    const auto at_order = [&](const Rational& n) {
      auto point = n >= 1 && n <= max_witness_order ? point_with(substitute(wanted, {{symbol::n(), Expr(n)}}))
                                                    : std::nullopt;
      if (point) point->emplace("n", n);
      return point;
    };
    for (const std::size_t n : {usual_order, std::size_t{1}}) {
      if (auto point = at_order(n)) return point;
    }
    const auto real = point_with(wanted);
    if (!real) return std::nullopt;
    const Rational whole(real->at("n").get_num() / real->at("n").get_den());
    for (const int shift : {0, 1, -1}) {
      if (auto point = at_order(whole + shift)) return point;
    }
    return std::nullopt;
  }

  /// Among the states that the search for a counterexample moves through.
  [[nodiscard]] std::optional<Example> off_centre(const Valuation& parameters) const try {
    const Plan usual = plan_with(parameters);
    const Algorithm& algorithm = usual.algorithm;
    const std::set<std::string> names = variables_of(sides(assumed_));
    if (algorithm.text.infeasible_start || names.contains("iterations") || names.contains("gap"))
      return std::nullopt;
    Claim wanted{.id = claim_.id, .assume = assumed_, .check = {below(0, 1)}, .waives = {"radius", "domain"}};
    wanted.assume = substitute(wanted.assume, {{Expr::variable("eps"), positive_constant(usual.eps, "eps")}});
    if (!fixed_.contains(symbol::theta())) wanted.waives.emplace_back("theta");
    const Standing standing{algorithm};
    for (const Orders& orders : searched_orders) {
      for (std::size_t stage = 0; stage < (claim_.scope == Scope::run ? 1 : algorithm.stages.size());
           ++stage) {
        if (!claim_.covers(algorithm.stages[stage])) continue;
        StepSurvey survey(standing, stage, wanted);
        const auto trial = search_states(survey, orders, 1, deadline_).closest;
        if (!trial) continue;
        Plan plan = usual;
        plan.first_stage = stage;
        if (trial->theta) plan.algorithm = algorithm.with({.theta = to_text(*trial->theta)});
        if (auto example = checked(realize(trial->state, survey.landscape(), trial->scales), plan))
          return example;
      }
    }
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }

  const ClaimsFile& file_;
  const Claim& claim_;
  const Condition& hypotheses_;
  const ProverOptions& options_;
  Deadline deadline_;
  /// The parameters to which the hypotheses give the file's value, and the rest of what is assumed.
  Substitution fixed_;
  Condition assumed_;
};

}  // namespace

std::optional<Example> find_example(const ClaimsFile& file, const Claim& claim, const Condition& hypotheses,
                                    const ProverOptions& options, Deadline deadline) {
  return ExampleSearch(file, claim, hypotheses, options, deadline).run();
}

}  // namespace hlcp::detail
