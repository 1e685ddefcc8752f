#include "proofs_check/checker/step_model.hpp"

#include "proofs_check/claims/vocabulary.hpp"

namespace hlcp::detail {
namespace {

Expr formula(const char* text) { return parse_expression({text}, proof_names()); }

}  // namespace

Substitution step_abbreviations() {
  Substitution all;
  for (const auto& [name, meaning] : {std::pair{"p", "2*r"},
                                      {"dx", "r + b"},
                                      {"dy", "r - b"},
                                      {"delta", "norm(r)"},
                                      {"dxdy", "norm(r)^2 - norm(b)^2"},
                                      {"gap_plus", "mu*sum((v + r)^2 - b^2)"},
                                      {"delta_plus", "norm(r_plus)"},
                                      {"delta_next", "norm(r_next)"}}) {
    all.emplace(formula(name), formula(meaning));
  }
  return all;
}

std::vector<std::pair<Expr, Expr>> step_definitions(const Direction& direction) {
  // v is never negative, so the root of t = v² is v.
  const auto half_p_at = [&](const char* name) {
    const Expr v = formula(name);
    return substitute(direction.w(), {{sqrt(Direction::t()), v}, {Direction::t(), sqr(v)}}) / (2 * v);
  };
  return {{formula("r_next"), half_p_at("v_next")},
          {formula("v_next"), formula("v_plus/sqrt(1 - theta)")},
          {formula("r_plus"), half_p_at("v_plus")},
          {formula("v_plus"), formula("sqrt((v + r)^2 - b^2)")},
          {formula("x_plus"), formula("x*(v + r + b)/v")},
          {formula("y_plus"), formula("y*(v + r - b)/v")},
          {formula("r"), half_p_at("v")}};
}

bool always_defined(const Expr& variable) {
  const std::string& name = variable.name();
  return name != "v_plus" && name != "v_next" && name != "r_plus" && name != "r_next";
}

Condition step_ranges() {
  return parse_condition(
      {"n >= 1 and k >= 1 and 0 < theta < 1 and tau > 0 and eps > 0 and mu > 0 and mu0 > 0 and "
       "x > 0 and y > 0 and v > 0 and v_plus >= 0 and v_next >= 0"},
      proof_names());
}

std::optional<Comparison> step_axiom(const std::string& name) {
  // dx'dy is Δx'Δy/mu, and equals |r|² - |b|².
  if (name == "monotone") return at_most(formula("norm(b)"), formula("norm(r)"));
  if (name == "skew") return equals(formula("is_skew*(norm(r) - norm(b))"), 0);
  if (name == "mu") return equals(formula("mu"), formula("(1 - theta)^(k - 1)*mu0"));
  return std::nullopt;
}

}  // namespace hlcp::detail
