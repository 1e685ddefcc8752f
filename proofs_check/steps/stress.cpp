#include "proofs_check/steps/stress.hpp"

#include <fmt/core.h>

#include "proofs_check/audit/assumptions.hpp"
#include "proofs_check/audit/witness.hpp"
#include "proofs_check/steps/state.hpp"

namespace hlcp::detail {
namespace {

/// How a vector of norm 1 lies on the first coordinate, the second, and each of the others.
struct Shape {
  const char* name;
  std::array<double, 3> weights;

  [[nodiscard]] double entry(std::size_t group, std::size_t n) const {
    return weights.at(group) /
           std::sqrt(sqr(weights[0]) + sqr(weights[1]) + static_cast<double>(n - 2) * sqr(weights[2]));
  }
};

// A trace in the other coordinates keeps v = 1, where some bounds are equalities, out of the states.
constexpr std::array r_shapes{Shape{"v < 1 in one coordinate", {1, 1e-3, 1e-3}},
                              Shape{"v > 1 in one coordinate", {-1, -1e-3, -1e-3}},
                              Shape{"v < 1 spread out", {1, 1, 1}}, Shape{"v > 1 spread out", {-1, -1, -1}},
                              Shape{"v on both sides of 1", {2, -2, -1}}};
constexpr std::array b_shapes{Shape{"in the first coordinate", {1, 0, 0}},
                              Shape{"in the second coordinate", {0, 1, 0}}, Shape{"spread out", {1, 1, 1}}};

struct Trial {
  std::string description;
  double delta;
  State state{};
};

/// |b| stays a little above 0, where some sharp bounds are equalities that no precision settles.
std::vector<Trial> trials(Landscape& landscape) {
  std::vector<Trial> all;
  for (const std::size_t n : {4, 16}) {
    for (const double delta : {0.002, 0.1, 0.2, 0.3, 0.4, 0.45, 0.499999}) {
      for (const Shape& r : r_shapes) {
        for (const Shape& b : b_shapes) {
          for (const double share : {0.01, 0.7, 1.0}) {
            Trial& trial = all.emplace_back(Trial{
                fmt::format("n = {}, delta = {}, {}, |dx - dy| = {}|p| {}", n, delta, r.name, share, b.name),
                delta});
            for (std::size_t g = 0; g < 3; ++g) {
              trial.state.push_back(
                  {g < 2 ? 1 : n - 2, landscape.t_for(delta * r.entry(g, n)), share * delta * b.entry(g, n)});
            }
          }
        }
      }
    }
  }
  return all;
}

/// Records a check that held, and says whether it is the closest so far.
bool comes_closer(Stress& stress, double delta, const Sides& sides) {
  const double a = to_double(sides.lhs);
  const double b = to_double(sides.rhs);
  auto& closest = stress.sides.try_emplace(delta, std::array{a, b}).first->second;
  if (std::abs(a - b) < std::abs(closest[0] - closest[1])) closest = {a, b};
  const bool smaller_gap = std::abs(a - b) < stress.gap;
  if (smaller_gap) stress.gap = std::abs(a - b);
  if (!(a * b > 0)) return smaller_gap && !stress.closeness;
  const double closeness = std::min(a / b, b / a);
  if (closeness <= stress.closeness) return false;
  stress.closeness = closeness;
  return true;
}

}  // namespace

RunOptions standing_options(const Standing& standing) {
  RunOptions options{.direction = standing.direction};
  if (!standing.theta.empty()) options.theta = standing.theta;
  return options;
}

std::map<std::string, Stress> stress_claims(const ClaimsFile& file, ViolationLog& log) {
  std::vector<const Claim*> claims = audited_claims(file, true, true);
  std::erase_if(claims, [](const Claim* claim) { return claim->scope != Scope::step; });
  if (claims.empty()) return {};
  RunOptions options = standing_options(file.standing);
  options.max_iterations = 1;
  Landscape landscape{Direction(options.direction)};
  std::map<std::string, Stress> results;
  std::map<const Claim*, Problem> closest;
  std::size_t number = 0;
  for (const Trial& trial : trials(landscape)) {
    const Setup setup = prepare_run(realize(trial.state, landscape), options);
    if (!within(check_assumptions(file.standing, setup))) continue;
    ViolationLog::Run logged(log, fmt::format("stress-{}", ++number), setup, options, file);
    Listeners listeners{.violation = [&](const Violation& violation) { logged.add(violation); }};
    listeners.held = [&](const Claim& claim, const Sides& sides) {
      Stress& stress = results[claim.id];
      if (stress.violated > 0 || !comes_closer(stress, trial.delta, sides)) return;
      stress.state = trial.description;
      closest.insert_or_assign(&claim, setup.problem);
    };
    for (const ClaimReport& report :
         run_audit(setup, file, claims, Arithmetic::interval, listeners).result.claims) {
      Stress& stress = results[report.id];
      if (report.violated > 0 && stress.violated == 0)
        std::tie(stress.state, stress.witness) = std::pair(trial.description, logged.witness(report.id));
      stress.held += report.held;
      stress.violated += report.violated;
      stress.undecided += report.undecided;
    }
  }
  for (const Claim* claim : claims) {
    Stress& stress = results[claim->id];
    if (stress.violated > 0 || !closest.contains(claim)) continue;
    stress.witness = log.new_witness_path(claim->id + "-closest");
    write_file(stress.witness, witness_json(closest.at(claim), options, 1, &file, claim));
  }
  return results;
}

}  // namespace hlcp::detail
