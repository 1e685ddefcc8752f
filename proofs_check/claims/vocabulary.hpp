#pragma once

// The names that a step offers to a claim.

#include <array>

#include "core/expr/parser.hpp"
#include "core/method/algorithm.hpp"
#include "hlcp/step.hpp"

namespace hlcp::detail {

/// How rounding errors reach a value of a floating-point step.
enum class Noise { relative, absolute, norm, inner_product, sum };

template <std::semiregular T, std::semiregular Value>
struct StepField {
  const char* name;
  Value Step<T>::*member;
  Noise noise;
  /// Whether it needs x₊y₊ >= 0 to be defined.
  bool needs_root = false;
  /// Whether only a method with an infeasible start has it.
  bool needs_residual = false;
};

template <std::semiregular T>
inline constexpr std::array<StepField<T, T>, 8> step_scalars{{
    {"mu", &Step<T>::mu, Noise::relative},
    {"delta", &Step<T>::delta, Noise::norm},
    {"dxdy", &Step<T>::dxdy, Noise::inner_product},
    {"delta_plus", &Step<T>::delta_plus, Noise::norm, true},
    {"gap_plus", &Step<T>::gap_plus, Noise::sum},
    {"delta_next", &Step<T>::delta_next, Noise::norm, true},
    {"nu", &Step<T>::nu, Noise::relative, false, true},
    {"residual", &Step<T>::residual, Noise::relative, false, true},
}};

template <std::semiregular T>
inline constexpr std::array<StepField<T, std::vector<T>>, 10> step_vectors{{
    {"x", &Step<T>::x, Noise::relative},
    {"y", &Step<T>::y, Noise::relative},
    {"v", &Step<T>::v, Noise::relative},
    {"p", &Step<T>::p, Noise::absolute},
    {"dx", &Step<T>::dx, Noise::absolute},
    {"dy", &Step<T>::dy, Noise::absolute},
    {"x_plus", &Step<T>::x_plus, Noise::relative},
    {"y_plus", &Step<T>::y_plus, Noise::relative},
    {"v_plus", &Step<T>::v_plus, Noise::relative, true},
    {"v_next", &Step<T>::v_next, Noise::relative, true},
}};

/// Those scalars, and kappa if the class has one.
inline Names with_parameters(const Algorithm& algorithm, std::vector<std::string> scalars) {
  scalars.insert(scalars.end(), {"n", "theta", "tau", "mu0", "eps"});
  if (algorithm.text.problem_class == ProblemClass::p_star) scalars.emplace_back("kappa");
  return scalar_names(scalars);
}

inline void add_dependent(Names& names, const std::string& name, bool is_vector) {
  names.dependent.insert(name);
  names.variables.emplace(name, Expr::variable(name, is_vector));
}

inline Names with_step(Names names, bool infeasible_start) {
  for (const auto& field : step_scalars<double>) {
    if (infeasible_start || !field.needs_residual) add_dependent(names, field.name, false);
  }
  for (const auto& field : step_vectors<double>) add_dependent(names, field.name, true);
  return names;
}

/// A proof also has r = p/2, b = (dx - dy)/2, and half of the first stage's p after the step and the update.
inline Names with_halves(Names names) {
  for (const char* name : {"r", "r_plus", "r_next", "b"}) add_dependent(names, name, true);
  return names;
}

inline Names step_names(const Algorithm& algorithm) {
  return with_step(with_parameters(algorithm, {"k", "is_skew"}), algorithm.text.infeasible_start);
}

inline Names proof_names(const Algorithm& algorithm) { return with_halves(step_names(algorithm)); }

struct YieldingName {
  const char* name;
  bool is_vector;
  const char* meaning;
};

/// A claim about steps has these too, unless its file gives them a meaning of its own.
inline constexpr std::array<YieldingName, 4> yielding_names{
    {{"r", true, "p/2"},
     {"b", true, "(dx - dy)/2"},
     {"alpha", false, "the length of the step"},
     {"mu_next", false, "mu after the stage's update"}}};

/// The names that a proof has under some method.
inline Names model_names() {
  return with_halves(
      with_step(scalar_names({"n", "theta", "tau", "kappa", "mu0", "eps", "k", "is_skew"}), true));
}

inline Names run_names(const Algorithm& algorithm) {
  Names names = with_parameters(algorithm, {});
  for (const char* name : {"iterations", "gap"}) add_dependent(names, name, false);
  if (algorithm.text.infeasible_start) {
    for (const char* name : {"nu", "residual"}) add_dependent(names, name, false);
  }
  return names;
}

inline Names start_names(const Algorithm& algorithm) {
  Names names = with_parameters(algorithm, {});
  add_dependent(names, "delta", false);
  add_dependent(names, "v", true);
  return names;
}

}  // namespace hlcp::detail
