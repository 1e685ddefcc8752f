#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace hlcp {

enum class Arithmetic { double_precision, quad, interval };
enum class RunStatus { converged, iteration_limit, left_interior, no_start, breakdown };

/// The parameters of the algorithm, as formulas.
struct RunOptions {
  /// In n and tau.
  std::string theta = "1/(27*sqrt(n))";
  std::string tau = "1/2";
  std::string eps = "1e-8";
  /// The function phi, in t.
  std::string direction = "t-sqrt(t)";
  std::optional<std::size_t> max_iterations{};
};

/// One full Newton step. `_plus` is after it, and `_next` after the update of mu as well.
template <std::semiregular T>
struct Step {
  /// From 1.
  std::size_t k = 0;
  T mu{}, delta{}, dxdy{}, delta_plus{}, gap_plus{}, delta_next{};
  std::vector<T> x{}, y{}, v{}, p{}, dx{}, dy{}, x_plus{}, y_plus{}, v_plus{}, v_next{};
};

}  // namespace hlcp
