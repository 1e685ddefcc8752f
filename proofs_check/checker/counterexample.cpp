#include "proofs_check/checker/counterexample.hpp"

#include <fmt/core.h>

#include "core/expr/print.hpp"
#include "proofs_check/claims/judge.hpp"

namespace hlcp::detail {

std::optional<std::string> PointCheck::failure(const Valuation& point) {
  for (const long bits : {256, 4096}) {
    const WorkingPrecision precision(bits);
    Evaluator<Exact>& evaluator = evaluators_[bits];
    for (const auto& [name, value] : point) evaluator.set(evaluator.add(Expr::variable(name)), Exact(value));
    std::string how;
    const Truth found = fails(evaluator, how);
    if (found != Truth::maybe) return found == Truth::yes ? std::optional(how) : std::nullopt;
  }
  return std::nullopt;
}

Truth PointCheck::fails(Evaluator<Exact>& evaluator, std::string& how) const {
  for (const Comparison& hypothesis : statement_.hypotheses) {
    const Finding<Exact> finding = Test<Exact>(evaluator, {hypothesis})(evaluator);
    if (finding.fault != nullptr && !statement_.presumes_defined) {
      how = fmt::format("the assumption {} is undefined: {}", shortened(to_text(Condition{hypothesis})),
                        finding.fault);
      return Truth::yes;
    }
    if (finding.holds != Truth::yes) return finding.holds;
  }
  const Finding<Exact> finding = Test<Exact>(evaluator, statement_.conclusion)(evaluator);
  if (finding.holds != Truth::no) return finding.holds == Truth::yes ? Truth::no : Truth::maybe;
  if (finding.fault != nullptr) {
    how = fmt::format("undefined: {}", finding.fault);
    return Truth::yes;
  }
  const double gap = abs(approximate(finding.margin));
  how = fmt::format("the sides are {:.6g} and {:.6g}", approximate(*finding.lhs) + 0.0,
                    approximate(*finding.rhs) + 0.0);
  if (gap > 0 && gap < 1e-4 * abs(approximate(*finding.lhs))) how += fmt::format(", {:.2g} apart", gap);
  return Truth::yes;
}

std::string shortened(const std::string& text) {
  return text.size() <= 80 ? text : text.substr(0, 77) + "...";
}

}  // namespace hlcp::detail
