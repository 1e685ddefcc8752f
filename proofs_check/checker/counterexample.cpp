#include "proofs_check/checker/counterexample.hpp"

#include <fmt/core.h>

#include <array>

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
  how = fmt::format("the sides are {} and {}", in_digits(*finding.lhs, 6), in_digits(*finding.rhs, 6));
  const Exact gap = abs(finding.margin);
  if (both(less(Exact(0.0), gap), less(gap, abs(*finding.lhs) * 1e-4)) == Truth::yes)
    how += fmt::format(", {} apart", in_digits(gap, 2));
  return Truth::yes;
}

std::string in_digits(const Exact& value, int digits) {
  const WideInterval& range = value.wide();
  const bool is_above = mpfr_inf_p(range.upper()) != 0;
  const bool is_below = mpfr_inf_p(range.lower()) != 0;
  if (is_above && is_below) return "a number of unknown size";
  const WideInterval middle = is_above || is_below ? range : midpoint(range);
  const mpfr_srcptr shown = is_below ? middle.upper() : middle.lower();
  std::array<char, 64> text{'0'};
  if (mpfr_zero_p(shown) == 0) mpfr_snprintf(text.data(), text.size(), "%.*Rg", digits, shown);
  return fmt::format("{}{}", is_above ? "above " : is_below ? "below " : "", text.data());
}

std::string shortened(const std::string& text) {
  return text.size() <= 80 ? text : text.substr(0, 77) + "...";
}

}  // namespace hlcp::detail
