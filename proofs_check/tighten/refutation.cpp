#include "proofs_check/tighten/refutation.hpp"

#include <fmt/core.h>

#include "core/expr/exact_point.hpp"
#include "core/expr/print.hpp"
#include "core/linear/verified_residual.hpp"
#include "core/method/run.hpp"
#include "hlcp/error.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/claims/judge.hpp"
#include "proofs_check/tighten/theorem.hpp"
#include "proofs_check/tighten/worst_step.hpp"

namespace hlcp::detail {
namespace {

constexpr std::size_t largest_searched_n = 16384;
constexpr double smallest_c = 1e-6;

double level_of(const Algorithm& algorithm, const Expr& radius) {
  return evaluate<double>(separable_form(algorithm).value().level(algorithm.with_constants(radius)));
}

/// Whether a stage takes the same step at every theta and n, leaves a coordinate on the centre where it is,
/// and changes mu ever less as theta falls and such coordinates are added.
bool is_free_of_theta(const Algorithm& algorithm, const StageRule& stage) {
  const Expr p = algorithm.with_constants(stage.p);
  const Expr shrink = algorithm.with_constants(stage.shrink);
  const std::set<std::string> names = variables_of({p, stage.length, separable_form(algorithm).value().term});
  const std::set<std::string> of_update = variables_of({shrink});
  return !names.contains("theta") && !names.contains("n") && value_at(p, {{symbol::t(), 1}}) == 0 &&
         value_at(separable_form(algorithm).value().term, {{symbol::t(), 1}}) == 0 &&
         !of_update.contains("n") && !of_update.contains("mu") &&
         evaluate<Exact>(shrink, {{"theta", 0.0}}).rational() == 1;
}

/// Evaluates the domain at vectors v.
class DomainCheck {
 public:
  explicit DomainCheck(const Setup& setup)
      : domain_(substitute(setup.plan.algorithm.domain, setup.parameters.values)) {}

  /// With `closed`, "no" means that v is outside its closure.
  [[nodiscard]] Truth operator()(const Intervals& v, bool closed = false) const {
    Condition domain = domain_;
    for (Comparison& part : domain) part.relation = closed ? Relation::less_equal : part.relation;
    Evaluator<Interval> evaluator;
    const Test<Interval> test(evaluator, domain);
    evaluator.input(evaluator.add(symbol::v())) = v;
    const Finding<Interval> finding = test(evaluator);
    return closed && finding.fault != nullptr ? Truth::maybe : finding.holds;
  }

 private:
  Condition domain_;
};

/// Takes the step in interval arithmetic.
StepWitness confirm(Problem problem, const Algorithm& algorithm, std::size_t stage) {
  StepWitness witness{std::move(problem), {algorithm, "1e-30", 1, stage}, not_a_number};
  const Setup setup = prepare_run(witness.problem, witness.plan);
  const auto before = evaluate<Interval>(setup.parameters.fix(algorithm.radius_before(stage)));
  const auto after = evaluate<Interval>(setup.parameters.fix(witness.stage().within));
  const DomainCheck in_domain(setup);
  bool admissible = false;
  run<Interval>(setup, setup.start.value(), [&](const Step<Interval>& step, const StepFacts&) {
    admissible = setup.membership.member == true &&
                 both(less_equal(step.delta, before), in_domain(step.v)) == Truth::yes;
    const bool leaves = both(all_positive(step.x_plus), all_positive(step.y_plus)) == Truth::no;
    witness.delta_next = step.delta_next;
    witness.escapes = leaves || in_domain(step.v_next) == Truth::no;
    witness.unsafe = witness.escapes || less(after, step.delta_next) == Truth::yes;
    witness.unsafe_for_every_c =
        is_free_of_theta(algorithm, witness.stage()) &&
        (leaves || less(after, step.delta_plus) == Truth::yes || in_domain(step.v_plus, true) == Truth::no);
    return false;
  });
  if (!admissible)
    throw std::runtime_error("the worst step that was found could not be confirmed in interval arithmetic");
  return witness;
}

/// The least c found unsafe at this n, if it is below `limit`.
std::optional<double> critical_c(WorstStepSearch& search, std::size_t n, double level, double limit) {
  const double root = std::sqrt(static_cast<double>(n));
  const auto fails = [&](double c) { return search(n, c / root).size > level * (1 + 2e-7); };
  if (fails(smallest_c)) return smallest_c;
  double unsafe = std::min(limit, 0.999 * root);
  if (!fails(unsafe)) return std::nullopt;
  for (double safe = 0; unsafe - safe > 2e-4 * unsafe && unsafe > smallest_c;) {
    const double c = (safe + unsafe) / 2;
    (fails(c) ? unsafe : safe) = c;
  }
  return unsafe;
}

}  // namespace

std::string StepWitness::broken_rule() const {
  const Algorithm& algorithm = plan.algorithm;
  if (algorithm.stages.size() == 1 && stage().within == symbol::tau()) return "";
  return fmt::format("{} from delta <= {} to delta <= {}",
                     algorithm.stages.size() > 1 ? "the stage " + stage().name : "the step",
                     to_text(algorithm.with_constants(algorithm.radius_before(plan.first_stage))),
                     to_text(algorithm.with_constants(stage().within)));
}

const char* why_unsearchable(const Algorithm& algorithm) {
  if (algorithm.text.infeasible_start)
    return "after an infeasible start a step depends on more than v and dx - dy; sweep theta in a suite";
  const auto form = separable_form(algorithm);
  if (!form) return "the proximity is not a norm or a sum over the coordinates";
  if (variables_of({form->term}) != std::set<std::string>{"t"}) return "the proximity depends on theta or n";
  if (!domain_in_t(algorithm)) return "the domain is not a set of inequalities on each coordinate";
  return Landscape(algorithm, 0).defect();
}

StepWitness find_worst_step(const Algorithm& algorithm, std::size_t stage, std::size_t n) {
  if (n < 1 || n > max_witness_order)
    throw InputError(fmt::format("n must be from 1 to {}", max_witness_order));
  if (const char* reason = why_unsearchable(algorithm))
    throw InputError(fmt::format("the steps of this method cannot be searched: {}", reason));
  const Parameters parameters({algorithm}, n);
  const auto tau = evaluate<double>(parameters.tau);
  if (tau < 1e-4 || tau > 100) throw InputError("tau must lie between 0.0001 and 100");
  Landscape landscape(algorithm, stage);
  WorstStepSearch search(landscape, level_of(algorithm, algorithm.radius_before(stage)));
  const State state = search(n, evaluate<double>(parameters.theta)).state;
  const auto has_direction = [](const Group& group) { return defined(group.r) && defined(group.b); };
  if (state.empty() || !std::ranges::all_of(state, has_direction))
    throw std::runtime_error(
        "the direction is not defined on the whole neighbourhood; give the method a domain");
  return confirm(realize(state, landscape), algorithm, stage);
}

std::optional<Refutation> refute_safe_step(const Algorithm& algorithm, std::size_t min_n) {
  if (why_unsearchable(algorithm) != nullptr) return std::nullopt;
  std::set<std::size_t> orders{min_n, min_n + 1, min_n + 2};
  for (std::size_t n = 4; n <= largest_searched_n; n *= 4) orders.insert(std::max(n, min_n));
  std::optional<Refutation> best;
  for (std::size_t stage = 0; stage < algorithm.stages.size(); ++stage) {
    Landscape landscape(algorithm, stage);
    WorstStepSearch search(landscape, level_of(algorithm, algorithm.radius_before(stage)));
    const double level = level_of(algorithm, algorithm.stages[stage].within);
    for (const std::size_t n : orders) {
      if (n > max_witness_order) break;
      const auto found = critical_c(search, n, level, best ? 0.998 * nearest_double(best->c) : 100);
      if (!found) continue;
      const Rational c = round_to_digits(*found * 1.0004, 4);
      try {
        StepWitness witness = find_worst_step(with_constant(algorithm, c), stage, n);
        if (witness.unsafe) best = Refutation{c, std::move(witness)};
      } catch (const std::runtime_error&) {  // the method takes no step there, so nothing replays
        continue;
      }
      if (best && best->witness.unsafe_for_every_c) return best;
    }
  }
  return best;
}

std::string witness_json(const StepWitness& witness) {
  const Algorithm& algorithm = witness.plan.algorithm;
  // Under the default file's own direction and radius, its claims say what the step does.
  const Algorithm& usual = default_claims().standing.algorithm;
  if (has_short_form(algorithm) && algorithm.steps_like(usual) && algorithm.tau == usual.tau)
    return witness_json(witness.problem, witness.plan, 1);
  const ClaimsFile file = safe_step_claims(algorithm, witness.problem.q.size());
  return witness_json(witness.problem, witness.plan, 1, &file, &file.claims.at(witness.plan.first_stage));
}

}  // namespace hlcp::detail
