#include "proofs_check/steps/stress.hpp"

#include <fmt/core.h>

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/steps/refute.hpp"
#include "proofs_check/steps/state_grid.hpp"

namespace hlcp::detail {
namespace {

/// A step of a larger order is audited only if it seems to break the claim, or if nothing smaller applies.
constexpr std::size_t largest_routine_order = 2048;
constexpr int searches_without_proof = 6;

/// Records a check that held, and says whether it is the closest so far.
bool comes_closer(Stress& stress, std::optional<double> delta, const Sides& sides) {
  const double a = to_double(sides.lhs);
  const double b = to_double(sides.rhs);
  if (delta) {
    auto& closest = stress.sides.try_emplace(*delta, std::array{a, b}).first->second;
    if (std::abs(a - b) < std::abs(closest[0] - closest[1])) closest = {a, b};
  }
  const bool smaller_gap = std::abs(a - b) < stress.gap;
  if (smaller_gap) stress.gap = std::abs(a - b);
  if (!(a * b > 0)) return smaller_gap && !stress.closeness;
  const double closeness = std::min(a / b, b / a);
  if (closeness <= stress.closeness) return false;
  stress.closeness = closeness;
  return true;
}

/// Audits single steps in interval arithmetic, and keeps each claim's record.
class StressRun {
 public:
  StressRun(const ClaimsFile& file, const Settlements& proofs, ViolationLog& log)
      : file_(file), proofs_(proofs), log_(log) {}

  /// Checks those of the claims whose standing assumptions the step meets.
  void audit(const Trial& trial, std::vector<const Claim*> claims) {
    const Algorithm& algorithm = file_.standing.algorithm;
    std::erase_if(claims, [&](const Claim* claim) {
      return claim->stage && algorithm.stage_named(*claim->stage) < trial.stage;
    });
    if (claims.empty()) return;
    const std::optional<Setup> prepared = prepare_trial(algorithm, trial);
    if (!prepared) return;
    const Setup& setup = *prepared;
    const std::vector<Assumption> assumptions = check_assumptions(file_.standing, setup);
    std::erase_if(claims, [&](const Claim* claim) { return !within(assumptions, claim->waives); });
    if (claims.empty()) return;
    ViolationLog::Run logged(log_, fmt::format("stress-{}", ++number_), setup, file_);
    Listeners listeners{.violation = [&](const Violation& violation) { logged.add(violation); }};
    listeners.held = [&](const Claim& claim, const Sides& sides) {
      Stress& stress = results_[claim.id];
      if (stress.violated > 0 ||
          !comes_closer(stress, claim.covers(algorithm.stages[trial.stage]) ? trial.grid_delta : std::nullopt,
                        sides))
        return;
      stress.state = trial.description;
      closest_.insert_or_assign(&claim, std::pair(setup.problem, setup.plan));
    };
    for (const ClaimReport& report :
         run_audit(setup, file_, claims, Arithmetic::interval, listeners, &proofs_).result.claims) {
      Stress& stress = results_[report.id];
      if (report.violated > 0 && stress.violated == 0)
        std::tie(stress.state, stress.witness) = std::pair(trial.description, logged.witness(report.id));
      stress.held += report.held;
      stress.violated += report.violated;
      stress.undecided += report.undecided;
    }
  }

  void search(const Claim& claim, std::size_t stage) {
    if (!claim.covers(file_.standing.algorithm.stages[stage])) return;
    const bool is_proved = proofs_.at(claim.id).verdict == Verdict::proved;
    const Stress& stress = results_[claim.id];
    StepSurvey survey(file_.standing, stage, claim);
    for (const Orders& orders : searched_orders) {
      if (stress.violated > 0) return;
      const auto [breaking, closest] =
          search_states(survey, orders, is_proved ? 1 : searches_without_proof, Deadline::max());
      if (breaking) audit(*breaking, {&claim});
      if (closest && stress.violated == 0 && (orders.most <= largest_routine_order || stress.held == 0))
        audit(*closest, {&claim});
    }
  }

  std::map<std::string, Stress> finish(const std::vector<const Claim*>& claims) {
    for (const Claim* claim : claims) {
      Stress& stress = results_[claim->id];
      if (stress.violated > 0 || !closest_.contains(claim)) continue;
      const auto& [problem, plan] = closest_.at(claim);
      stress.witness = log_.new_witness_path(claim->id + "-closest");
      write_file(stress.witness, witness_json(problem, plan, 1, &file_, claim));
    }
    return std::move(results_);
  }

 private:
  const ClaimsFile& file_;
  const Settlements& proofs_;
  ViolationLog& log_;
  std::map<std::string, Stress> results_;
  std::map<const Claim*, std::pair<Problem, Plan>> closest_;
  std::size_t number_ = 0;
};

}  // namespace

std::map<std::string, Stress> stress_claims(const ClaimsFile& file, const Settlements& proofs,
                                            ViolationLog& log) {
  std::vector<const Claim*> claims = audited_claims(file, true, true);
  std::erase_if(
      claims, [](const Claim* claim) { return claim->scope != Scope::step || !claim->ambiguities.empty(); });
  // After an infeasible start, no step but the first can begin a run.
  if (claims.empty() || file.standing.algorithm.text.infeasible_start) return {};
  StressRun run(file, proofs, log);
  for (std::size_t stage = 0; stage < file.standing.algorithm.stages.size(); ++stage) {
    for (const Trial& trial : grid_of_states(file.standing, stage)) run.audit(trial, claims);
    for (const Claim* claim : claims) run.search(*claim, stage);
  }
  return run.finish(claims);
}

}  // namespace hlcp::detail
