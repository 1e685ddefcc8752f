#include "proofs_check/tighten/theorem.hpp"

#include <fmt/format.h>

#include "core/expr/print.hpp"
#include "core/io/json.hpp"
#include "proofs_check/claims/excerpt.hpp"
#include "proofs_check/claims/method_text.hpp"

namespace hlcp::detail {
namespace {

/// If an iteration multiplies mu by 1 - theta: the gap before it is at most n mu times the window's upper
/// end.
std::optional<std::string> count_formula(const Certificate& certificate) {
  std::vector<const StageRule*> updating;
  for (const StageRule& stage : certificate.algorithm.stages) {
    if (stage.update != Update::none) updating.push_back(&stage);
  }
  if (updating.size() != 1 || !(updating.front()->shrink == 1 - symbol::theta())) return std::nullopt;
  return fmt::format("max(0, ceil(sqrt(n)/({})*log({}*n*mu0/eps)))", to_text(certificate.c),
                     to_text(certificate.stages.at(0).t_high));
}

Json safe_step_excerpt(const Algorithm& algorithm, std::size_t min_n) {
  const auto radius = [](const char* name, const Expr& value) {
    return at_most(Expr::variable(name), value);
  };
  const Condition domain_after =
      substitute(algorithm.domain, {{symbol::v(), Expr::variable("v_next", true)}});
  Json excerpt{{"method", json_of(algorithm.text)}};
  excerpt["standing"]["start"]["size"] = fmt::format("n >= {}", min_n);
  for (std::size_t i = 0; i < algorithm.stages.size(); ++i) {
    const StageRule& stage = algorithm.stages[i];
    Condition before = algorithm.domain;
    before.insert(before.begin(), radius("delta", algorithm.radius_before(i)));
    Condition after = domain_after;
    after.push_back(radius("delta_next", stage.within));
    Json claim{{"id", "safe-step"},
               {"scope", "step"},
               {"assume", Json::array({to_text(before)})},
               {"check", "min(x_plus) > 0 and min(y_plus) > 0 and " + to_text(after)}};
    if (algorithm.stages.size() > 1) claim.update({{"id", "safe-step." + stage.name}, {"stage", stage.name}});
    excerpt["claim"].push_back(claim);
  }
  return excerpt;
}

std::string short_theorem(const Certificate& certificate) {
  return fmt::format(
      "Let phi(t) = {0}, n >= {1} and 0 < theta <= {2}/sqrt(n). In any monotone problem, take a strictly "
      "feasible point with phi'(v^2) > 0 and delta <= {3}. Then the full Newton step stays strictly "
      "feasible, "
      "and after the update of mu again phi'(v^2) > 0 and delta <= {3}.",
      certificate.algorithm.text.stages.front().phi, certificate.min_n, to_text(certificate.c),
      to_text(certificate.algorithm.tau));
}

std::string full_theorem(const Certificate& certificate) {
  const Algorithm& algorithm = certificate.algorithm;
  const auto radius = [&](const Expr& formula) { return to_text(algorithm.with_constants(formula)); };
  const std::string domain = algorithm.domain.empty() ? "" : to_text(algorithm.domain) + " and ";
  std::vector<std::string> ends;
  ends.reserve(algorithm.stages.size());
  for (const StageRule& stage : algorithm.stages) {
    ends.push_back(fmt::format("{} ends with {}delta <= {}",
                               algorithm.stages.size() > 1 ? dump(stage.name) : "it", domain,
                               radius(stage.within)));
  }
  const bool has_kappa = algorithm.text.problem_class == ProblemClass::p_star;
  return fmt::format(
      "Let an iteration be {}{}. Let {}tau = {}, n >= {} and 0 < theta <= {}/sqrt(n). In any {} problem, "
      "take a strictly feasible point with {}{}delta <= tau. Then each step from there stays strictly "
      "feasible, and after its update "
      "of mu, {}.",
      is_full_step(algorithm) ? "the full Newton step in the direction of " : "", describe_steps(algorithm),
      has_kappa ? fmt::format("kappa = {}, ", to_text(algorithm.kappa)) : "", radius(symbol::tau()),
      certificate.min_n, to_text(certificate.c), class_text(algorithm.text.problem_class, algorithm.kappa),
      algorithm.follows_mean(0) ? "mu = x'y/n, " : "", domain, fmt::join(ends, ", and "));
}

}  // namespace

Algorithm with_constant(const Algorithm& algorithm, const Rational& c) {
  Method method = algorithm.text;
  method.theta = to_text(c) + "/sqrt(n)";
  return Algorithm(method);
}

ClaimsFile safe_step_claims(const Algorithm& algorithm, std::size_t min_n) {
  return parse_excerpt("the safe-step claims", safe_step_excerpt(algorithm, min_n));
}

std::string theorem_text(const Certificate& certificate) {
  const bool is_short = has_short_form(certificate.algorithm);
  std::string text = is_short ? short_theorem(certificate) : full_theorem(certificate);
  if (const auto count = count_formula(certificate)) {
    text +=
        fmt::format(" From such a start, theta = {}/sqrt(n) reaches x'y <= eps in at most {} {}.",
                    to_text(certificate.c), *count, certificate.stages.size() > 1 ? "iterations" : "steps");
  }
  return text;
}

ClaimsFile theorem_claims(const Certificate& certificate) {
  Json excerpt = safe_step_excerpt(with_constant(certificate.algorithm, certificate.c), certificate.min_n);
  if (const auto count = count_formula(certificate))
    excerpt["claim"].push_back(
        {{"id", "safe-step.count"}, {"scope", "run"}, {"check", "iterations <= " + *count}});
  return parse_excerpt("the safe-step claims", excerpt);
}

}  // namespace hlcp::detail
