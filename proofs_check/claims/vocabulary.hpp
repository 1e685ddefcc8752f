#pragma once

// The names that a step offers to a claim.

#include <array>

#include "core/expr/parser.hpp"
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
};

template <std::semiregular T>
inline constexpr std::array<StepField<T, T>, 6> step_scalars{{
    {"mu", &Step<T>::mu, Noise::relative},
    {"delta", &Step<T>::delta, Noise::norm},
    {"dxdy", &Step<T>::dxdy, Noise::inner_product},
    {"delta_plus", &Step<T>::delta_plus, Noise::norm, true},
    {"gap_plus", &Step<T>::gap_plus, Noise::sum},
    {"delta_next", &Step<T>::delta_next, Noise::norm, true},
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

inline Names step_names() {
  Names names = scalar_names({"n", "k", "theta", "tau", "mu0", "eps", "is_skew"});
  for (const auto& field : step_scalars<double>)
    names.variables.emplace(*names.dependent.emplace(field.name).first, Expr::variable(field.name));
  for (const auto& field : step_vectors<double>)
    names.variables.emplace(*names.dependent.emplace(field.name).first, Expr::variable(field.name, true));
  return names;
}

/// A proof also has r = p/2 at the three stages of a step, and b = (dx - dy)/2.
inline Names proof_names() {
  Names names = step_names();
  for (const char* name : {"r", "r_plus", "r_next", "b"})
    names.variables.emplace(*names.dependent.emplace(name).first, Expr::variable(name, true));
  return names;
}

inline Names run_names() {
  Names names = scalar_names({"n", "theta", "tau", "mu0", "eps", "iterations", "gap"});
  names.dependent = {"iterations", "gap"};
  return names;
}

inline Names start_names() {
  Names names = scalar_names({"n", "theta", "tau", "mu0", "eps", "delta"});
  names.variables.emplace("v", Expr::variable("v", true));
  names.dependent = {"delta", "v"};
  return names;
}

}  // namespace hlcp::detail
