#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace hlcp {

enum class Arithmetic { double_precision, quad, interval };
enum class RunStatus { converged, iteration_limit, left_interior, no_start, breakdown };

/// The parameters of a run, as formulas. Each one that differs from its default here overrides the method's.
struct RunOptions {
  /// In n and tau.
  std::string theta = "1/(27*sqrt(n))";
  std::string tau = "1/2";
  std::string eps = "1e-8";
  /// The function phi, in t.
  std::string direction = "t-sqrt(t)";
  std::optional<std::size_t> max_iterations{};
};

/// One stage of an iteration. dx and dy belong to the full Newton step, `_plus` to the step that was taken,
/// and
/// `_next` is after the update of mu as well.
template <std::semiregular T>
struct Step {
  /// The iteration, from 1.
  std::size_t k = 0;
  T mu{}, delta{}, dxdy{}, delta_plus{}, gap_plus{}, delta_next{};
  std::vector<T> x{}, y{}, v{}, p{}, dx{}, dy{}, x_plus{}, y_plus{}, v_plus{}, v_next{};
  /// The place of the stage in its method, from 0.
  std::size_t stage = 0;
  /// The residual before the step, as a multiple of the first one and as a norm. 0 after a feasible start.
  T nu{}, residual{};
};

}  // namespace hlcp
