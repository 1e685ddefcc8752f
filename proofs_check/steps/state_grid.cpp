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

State state_of(Landscape& landscape, std::size_t n, double delta, const Shape& r, const Shape& b,
               double share) {
  State state;
  for (std::size_t g = 0; g < 3; ++g)
    state.push_back(
        {g < 2 ? 1 : n - 2, landscape.t_for(delta * r.entry(g, n)), share * delta * b.entry(g, n)});
  return state;
}

/// The largest delta at which a state of the grid may start a run, to six digits.
double radius_of(const Standing& standing, Landscape& landscape) {
  StepSurvey survey(standing, Claim{});
  const auto may_start = [&](double delta) {
    return std::ranges::any_of(r_shapes, [&](const Shape& r) {
      return std::ranges::any_of(std::array<std::size_t, 3>{4, 16, large_order}, [&](std::size_t n) {
        return survey({state_of(landscape, n, delta, r, b_shapes[0], 0)}).shortfall == 0;
      });
    });
  };
  double inside = 0;
  double outside = largest_radius;
  while (outside - inside > 1e-9) {
    const double delta = (inside + outside) / 2;
    (may_start(delta) ? inside : outside) = delta;
  }
  return inside == 0 || outside == largest_radius ? usual_radius : nearest_double(round_to_digits(inside, 6));
}

}  // namespace

// |b| stays a little above 0, where some sharp bounds are equalities that no precision settles.
std::vector<Trial> grid_of_states(const Standing& standing) {
  Landscape landscape{Direction(standing.direction)};
  const double radius = radius_of(standing, landscape);
  std::vector<Trial> all;
  const auto add = [&](std::size_t n, double level, const Doubles& shares) {
    const double delta = level * radius;
    for (const Shape& r : r_shapes) {
      for (const Shape& b : b_shapes) {
        for (const double share : shares) {
          all.push_back({.state = state_of(landscape, n, delta, r, b, share),
                         .description = fmt::format("n = {}, delta = {:g}, {}, |dx - dy| = {}|p| {}", n,
                                                    delta, r.name, share, b.name),
                         .grid_delta = delta});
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
