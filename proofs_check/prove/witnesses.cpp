#include "proofs_check/prove/witnesses.hpp"

#include <fmt/core.h>

#include "core/expr/print.hpp"

namespace hlcp::detail {

void Witnesses::refute(const Valuation& point, const char* method, const std::string& how) {
  Settlement& decision = refutation_.emplace(Settlement{{Verdict::refuted, method}});
  for (const std::string& name : statement_.variables) {
    decision.point.emplace_back(name, to_text(point.at(name)));
    decision.detail += fmt::format("{} {} = {}", decision.detail.empty() ? "at" : ",", name,
                                   shortened(decision.point.back().second));
  }
  decision.detail += (decision.detail.empty() ? "" : ": ") + how;
}

bool Witnesses::offer(const Valuation& point, const char* method) {
  if (refutation_) return true;
  if (const auto how = check_.failure(point)) {
    refute(point, method, *how);
    refutation_->counterexample = point;
  }
  return refutation_.has_value();
}

void Witnesses::offer(const SolverAnswer& answer, const Obligation& obligation, const char* method) {
  if (answer.word != SolverAnswer::Word::fails) return;
  Valuation point = answer.candidate;
  for (const std::string& name : statement_.variables) point.try_emplace(name, 0);
  for (const int digits : {1, 2, 3, 5, 8, 11, 13, 15, 17}) {
    Valuation short_point = point;
    for (auto& [name, value] : short_point) {
      if (bit_size(value) > 16 && std::isfinite(nearest_double(value)))
        value = round_to_digits(nearest_double(value), digits);
    }
    if (offer(short_point, method)) return;
  }
  const auto& purpose = obligation.purpose;
  if (offer(point, method) || !answer.confirmed || (purpose && !purpose->necessary)) return;
  refute(point, method,
         fmt::format("{}, confirmed in exact algebraic numbers{}",
                     purpose ? shortened(to_text(purpose->part)) + " is undefined" : "false",
                     answer.rounded ? " (the point is irrational, and shown rounded)" : ""));
}

}  // namespace hlcp::detail
