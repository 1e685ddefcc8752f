#pragma once

#include <optional>

#include "core/linear/columns.hpp"

namespace hlcp::detail {

/// A nearly feasible point at about that distance from the central path, by damped infeasible Newton
/// steps. It keeps its distance because, at the centre, rounding would drown every margin of the first step.
/// If it starts `from` a feasible point, it aims at that point's own mu.
std::optional<RoundedPoint> approximate_centre(const Problem& problem, double distance,
                                               const std::optional<RoundedPoint>& from = {});

/// The sizes that the data suggest for x and y.
std::pair<double, double> natural_scales(const Problem& problem);

}  // namespace hlcp::detail
