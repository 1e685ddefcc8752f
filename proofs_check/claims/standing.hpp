#pragma once

#include <set>

#include "core/method/algorithm.hpp"

namespace hlcp::detail {

struct StartCondition {
  std::string name;
  Source text;
  Condition condition;
  /// As for a claim. A condition with one is never met, and cannot be cited.
  std::set<std::string> ambiguities{};
  /// Whether it follows from the method, and was not typed.
  bool implied = false;
};

/// What the claims of a file take for granted.
struct Standing {
  /// The method that they speak of. Any theta will do if its text has none.
  Algorithm algorithm;
  /// Whether the file has a [method]. If not, it only says which direction and theta its claims are about.
  bool has_method = false;
  /// Those that were typed, and then those of the method.
  std::vector<StartCondition> start{};
  std::set<std::string> theta_ambiguities{};
  /// Whether the claims may depend on the method's own value of tau, and of kappa.
  bool fixes_tau = false;
  bool fixes_kappa = false;

  [[nodiscard]] bool fixes_theta() const { return !algorithm.text.theta.empty(); }
  /// The name of the assumption that the pair is in the class.
  [[nodiscard]] std::string class_name() const {
    return algorithm.text.problem_class == ProblemClass::monotone ? "monotone" : "class";
  }
  /// The conditions on a run that begins at that stage. For a later one they are its own neighbourhood, and
  /// those of `start` that speak of the parameters alone.
  [[nodiscard]] std::vector<StartCondition> start_at(std::size_t stage) const;
};

/// The neighbourhood in which a stage begins: `radius`, and `domain` and `mean` if the method has them.
std::vector<StartCondition> implied_conditions(const Algorithm& algorithm, std::size_t stage);

/// Whether a condition on the start speaks only of n and of the method's parameters.
bool is_about_parameters(const Condition& condition);

}  // namespace hlcp::detail
