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

/// No formula holds this character, and no name once it is quoted.
constexpr char formula_mark = '\x01';

std::string marked(const std::string& formula) { return formula_mark + formula + formula_mark; }

std::string step_range(const Certificate& certificate) {
  return fmt::format("{} and {}", marked(fmt::format("n >= {}", certificate.min_n)),
                     marked(fmt::format("0 < theta <= {}/sqrt(n)", to_text(certificate.c))));
}

std::string short_theorem(const Certificate& certificate) {
  return fmt::format(
      "Let {0}, {1}. In any monotone problem, take a strictly feasible point with {2} and {3}. Then the full "
      "Newton step stays strictly feasible, and after the update of {4} again {2} and {3}.",
      marked("phi(t) = " + certificate.algorithm.text.stages.front().phi), step_range(certificate),
      marked("phi'(v^2) > 0"), marked("delta <= " + to_text(certificate.algorithm.tau)), marked("mu"));
}

std::string full_theorem(const Certificate& certificate) {
  const Algorithm& algorithm = certificate.algorithm;
  const auto radius = [&](const Expr& formula) { return to_text(algorithm.with_constants(formula)); };
  const std::string domain = algorithm.domain.empty() ? "" : marked(to_text(algorithm.domain)) + " and ";
  std::vector<std::string> ends;
  ends.reserve(algorithm.stages.size());
  for (const StageRule& stage : algorithm.stages) {
    ends.push_back(fmt::format("{} ends with {}{}", algorithm.stages.size() > 1 ? dump(stage.name) : "it",
                               domain, marked("delta <= " + radius(stage.within))));
  }
  std::string steps = describe_steps(algorithm);
  std::erase(steps, formula_mark);
  const bool has_kappa = algorithm.text.problem_class == ProblemClass::p_star;
  return fmt::format(
      "Let an iteration be {}{}. Let {}{}, {}. In any {} problem, take a strictly feasible point with "
      "{}{}{}. "
      "Then each step from there stays strictly feasible, and after its update of {}, {}.",
      is_full_step(algorithm) ? "the full Newton step in the direction of " : "", steps,
      has_kappa ? marked("kappa = " + to_text(algorithm.kappa)) + ", " : "",
      marked("tau = " + radius(symbol::tau())), step_range(certificate),
      class_text(algorithm.text.problem_class, algorithm.kappa),
      algorithm.follows_mean(0) ? marked("mu = x'y/n") + ", " : "", domain, marked("delta <= tau"),
      marked("mu"), fmt::join(ends, ", and "));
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

std::vector<std::string> theorem_parts(const Certificate& certificate) {
  std::string text =
      has_short_form(certificate.algorithm) ? short_theorem(certificate) : full_theorem(certificate);
  if (const auto count = count_formula(certificate)) {
    text +=
        fmt::format(" From such a start, {} reaches {} in at most {} {}.",
                    marked(fmt::format("theta = {}/sqrt(n)", to_text(certificate.c))), marked("x'y <= eps"),
                    marked(*count), certificate.stages.size() > 1 ? "iterations" : "steps");
  }
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == formula_mark) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string theorem_text(const Certificate& certificate) {
  return fmt::format("{}", fmt::join(theorem_parts(certificate), ""));
}

ClaimsFile theorem_claims(const Certificate& certificate) {
  Json excerpt = safe_step_excerpt(with_constant(certificate.algorithm, certificate.c), certificate.min_n);
  if (const auto count = count_formula(certificate))
    excerpt["claim"].push_back(
        {{"id", "safe-step.count"}, {"scope", "run"}, {"check", "iterations <= " + *count}});
  return parse_excerpt("the safe-step claims", excerpt);
}

}  // namespace hlcp::detail
