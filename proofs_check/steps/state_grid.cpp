#include "proofs_check/steps/state_grid.hpp"

#include <fmt/core.h>

namespace hlcp::detail {
namespace {

constexpr std::size_t large_order = 1024;
/// The radius of a file that sets none, and the largest that is looked for.
constexpr double usual_radius = 0.5;
constexpr double largest_radius = 16;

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

/// `size` is the root of the sum of the proximity's terms, which for norm(p)/2 is delta.
Trial trial_of(StepSurvey& survey, std::size_t n, double size, const Shape& r, const Shape& b, double share) {
  Trial trial;
  for (std::size_t g = 0; g < 3; ++g) trial.state.push_back({g < 2 ? 1 : n - 2, 1, b.entry(g, n)});
  // This sets the n and the theta on which the proximity may depend.
  Trial centre = trial;
  survey.complete(centre, share);
  for (std::size_t g = 0; g < 3; ++g) trial.state[g].t = survey.landscape().t_for(size * r.entry(g, n));
  survey.complete(trial, share);
  return trial;
}

/// The largest size at which a state of the grid may start a run, to six digits. A state whose mean is moved
/// shrinks, so only the first two shapes count then, at the largest n.
double radius_of(StepSurvey& survey) {
  const Landscape& landscape = survey.landscape();
  const auto shapes =
      std::span(r_shapes).first(landscape.algorithm().follows_mean(landscape.stage()) ? 2 : r_shapes.size());
  const auto may_start = [&](double size) {
    return std::ranges::any_of(shapes, [&](const Shape& r) {
      return std::ranges::any_of(std::array<std::size_t, 3>{4, 16, large_order}, [&](std::size_t n) {
        return (shapes.size() > 2 || n == large_order) &&
               survey(trial_of(survey, n, size, r, b_shapes[0], 0)).shortfall == 0;
      });
    });
  };
  double inside = 0;
  double outside = largest_radius;
  while (outside - inside > 1e-9) {
    const double size = (inside + outside) / 2;
    (may_start(size) ? inside : outside) = size;
  }
  return inside == 0 || outside == largest_radius ? usual_radius : nearest_double(round_to_digits(inside, 6));
}

}  // namespace

// |b| stays a little above 0, where some sharp bounds are equalities that no precision settles.
std::vector<Trial> grid_of_states(const Standing& standing, std::size_t stage) {
  const Claim none;
  StepSurvey survey(standing, stage, none);
  const double radius = radius_of(survey);
  std::vector<Trial> all;
  const auto add = [&](std::size_t n, double level, const Doubles& shares) {
    const double size = level * radius;
    const double nominal = survey(trial_of(survey, large_order, size, r_shapes[1], b_shapes[0], 0)).delta;
    for (const Shape& r : r_shapes) {
      for (const Shape& b : b_shapes) {
        for (const double share : shares) {
          if (standing.algorithm.text.problem_class == ProblemClass::skew && share < 1) continue;
          Trial trial = trial_of(survey, n, size, r, b, share);
          const StepSurvey::Estimate estimate = survey(trial);
          if (std::isinf(estimate.shortfall)) continue;
          trial.description = fmt::format("n = {}, delta = {:g}, {}, dx - dy {} at {} of its greatest length",
                                          n, estimate.delta, r.name, b.name, share);
          if (std::abs(estimate.delta - nominal) < 0.01 * nominal)
            trial.grid_delta = nearest_double(round_to_digits(nominal, 6));
          all.push_back(std::move(trial));
        }
      }
    }
  };
  constexpr std::array levels{0.004, 0.2, 0.4, 0.6, 0.8, 0.9, 0.999998};
  for (const std::size_t n : {4, 16}) {
    for (const double level : levels) add(n, level, {0.01, 0.7, 1});
  }
  add(large_order, levels.back(), {1});
  return all;
}

}  // namespace hlcp::detail
