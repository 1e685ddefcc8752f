#include "proofs_check/steps/survey.hpp"

#include "hlcp/step.hpp"
#include "proofs_check/checker/step_model.hpp"
#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {
namespace {

/// More than rounding can do to a side, here or when the state becomes a problem.
constexpr double noise = 1e-9;
/// A smaller share of room may need wide intervals.
constexpr double clear_share = 1e-6;

Expr vector_named(const char* name) { return Expr::variable(name, true); }

}  // namespace

StepSurvey::StepSurvey(const Standing& standing, std::size_t stage, const Claim& claim)
    : landscape_(standing.algorithm, stage) {
  const Algorithm& algorithm = standing.algorithm;
  const StepModel model(algorithm, stage);
  meanings_ = model.abbreviations;
  for (const auto& [name, meaning] : model.definitions) {
    if (name.name() != "r") meanings_.emplace(name, meaning);
  }
  meanings_.insert({{Expr::variable("k"), 1},
                    {Expr::variable("mu0"), symbol::mu()},
                    {symbol::tau(), algorithm.tau},
                    {symbol::kappa(), Expr(algorithm.kappa)},
                    {Expr::variable("eps"), parse_expression({RunOptions().eps}, {})}});
  for (const char* name : {"count", "v", "r", "b", "x", "y"})
    inputs_[name] = evaluator_.add(vector_named(name));
  for (const char* name : {"n", "theta", "mu", "is_skew"})
    inputs_[name] = evaluator_.add(Expr::variable(name));

  const auto waived = [&](const std::string& name) { return std::ranges::count(claim.waives, name) != 0; };
  Condition conditions = claim.assume;
  for (const auto& start : standing.start_at(stage)) {
    // Each state is made to have the mean that it needs.
    if (!waived(start.name) && !(start.implied && start.name == "mean"))
      conditions.insert(conditions.end(), start.condition.begin(), start.condition.end());
  }
  const Expr theta = Expr::variable("theta");
  std::vector<Expr> used = sides(claim.check);
  used.push_back(algorithm.stages[stage].p);
  std::ranges::copy(sides(conditions), std::back_inserter(used));
  for (Expr& formula : used) formula = in_inputs(formula);
  const std::set<std::string> names = variables_of(used);
  theta_is_free_ = (!standing.fixes_theta() || waived("theta")) && names.contains("theta");
  scales_matter_ = names.contains("x") || names.contains("y") || names.contains("mu");

  conditions.insert(conditions.end(), {below(0, theta), below(theta, 1)});
  conditions_ = parts_of(conditions);
  check_ = parts_of(claim.check);
  standing_theta_ = evaluator_.add(in_inputs(algorithm.theta));
  delta_ = evaluator_.add(in_inputs(Expr::variable("delta")));
}

Expr StepSurvey::in_inputs(const Expr& formula) {
  Expr written = formula;
  for (Expr before = Expr::variable(""); !(before == written);)
    before = std::exchange(written, substitute(written, meanings_));
  // A sum takes each group of coordinates as often as it has members.
  Substitution weighted;
  for (const Expr& part : subexpressions({written})) {
    if (part.op() != Op::sum && part.op() != Op::norm) continue;
    const Expr count = vector_named("count");
    weighted.emplace(part, Expr::apply(part.op(), {(part.op() == Op::sum ? count : sqrt(count)) *
                                                   substitute(part[0], weighted)}));
  }
  return substitute(written, weighted);
}

std::vector<StepSurvey::Part> StepSurvey::parts_of(const Condition& condition) {
  std::vector<Part> parts;
  for (const Comparison& c : condition) {
    parts.push_back({evaluator_.add(in_inputs(c.left)), evaluator_.add(in_inputs(c.right)), c.relation,
                     c.left == 0 || c.right == 0});
  }
  return parts;
}

double StepSurvey::theta_of(const Trial& trial) {
  return trial.theta ? trial.theta->get_d() : double{evaluator_.scalar(standing_theta_)};
}

void StepSurvey::complete(Trial& trial, double share) {
  double n = 0;
  for (const Group& group : trial.state) n += static_cast<double>(group.count);
  evaluator_.set(inputs_.at("n"), n);
  landscape_.set_parameters(n, theta_of(trial));
  landscape_.centre_mean(trial.state);
  landscape_.complete(trial.state, share);
  trial.stage = landscape_.stage();
}

void StepSurvey::load(const Trial& trial) {
  const auto emptied = [&](const char* name) -> Doubles& {
    Doubles& values = evaluator_.input(inputs_.at(name));
    values.clear();
    return values;
  };
  const std::array columns{&emptied("count"), &emptied("v"), &emptied("r"),
                           &emptied("b"),     &emptied("x"), &emptied("y")};
  const double x_scale = trial.scales.x.get_d();
  const double y_scale = trial.scales.y.get_d();
  double n = 0;
  double r2 = 0;
  double b2 = 0;
  for (const auto& [members, t, b, r] : trial.state) {
    const auto count = static_cast<double>(members);
    const double v = std::sqrt(t);
    const std::array row{count, v, r, b * std::copysign(1.0, r), v * x_scale, v * y_scale};
    for (std::size_t i = 0; i < row.size(); ++i) columns.at(i)->push_back(row.at(i));
    n += count;
    r2 += count * r * r;
    b2 += count * b * b;
  }
  evaluator_.set(inputs_.at("n"), n);
  evaluator_.set(inputs_.at("mu"), x_scale * y_scale);
  const Algorithm& algorithm = landscape_.algorithm();
  const bool is_skew = algorithm.text.problem_class == ProblemClass::skew ||
                       (algorithm.kappa == 0 && r2 > 0 && b2 >= r2 * (1 - 1e-13));
  evaluator_.set(inputs_.at("is_skew"), is_skew ? 1 : 0);
  evaluator_.set(inputs_.at("theta"), theta_of(trial));
}

template <std::invocable<const StepSurvey::Part&, double, double> Visit>
void StepSurvey::for_each_entry(const std::vector<Part>& parts, Visit visit) {
  for (const Part& part : parts) {
    const Doubles& left = evaluator_(part.left);
    const Doubles& right = evaluator_(part.right);
    for (std::size_t i = 0; i < std::max(left.size(), right.size()); ++i) {
      const double a = left[i % left.size()];
      const double b = right[i % right.size()];
      visit(part, part.relation == Relation::equal ? -std::abs(b - a) : b - a, std::abs(a) + std::abs(b));
    }
  }
}

StepSurvey::Estimate StepSurvey::operator()(const Trial& trial) {
  load(trial);
  Estimate estimate{.delta = evaluator_.scalar(delta_)};
  const auto is_tame = [](const Group& group) { return std::abs(group.r) + std::abs(group.b) < 1e9; };
  if (!(estimate.delta < 1e6) || !std::ranges::all_of(trial.state, is_tame)) return {infinity};
  for_each_entry(conditions_, [&](const Part& part, double room, double size) {
    if (room > noise * size || (room == 0 && part.relation != Relation::less)) return;
    estimate.shortfall += std::isnan(room) ? 1 : (noise * (1 + size) - room) / (1 + size);
  });
  if (estimate.shortfall > 0) return estimate;
  for_each_entry(check_, [&](const Part& part, double room, double size) {
    // A side that is 0 gives no scale, and sides that are both next to nothing tell nothing.
    const double slack = noise * (1 + size);
    const double margin = std::isnan(room) ? -1 : (room + slack) / (size + (part.against_zero ? 1 : slack));
    estimate.margin = std::min(estimate.margin, margin);
    if (part.relation != Relation::equal)
      estimate.clear = estimate.clear && room > clear_share * size + slack;
  });
  return estimate;
}

}  // namespace hlcp::detail
