#pragma once

// What the parts of an audit share.

#include <variant>

#include "core/method/run.hpp"
#include "proofs_check/audit/reporting.hpp"

namespace hlcp::detail {

/// One run, and the claims to check on it. A claim goes by its place in `claims`, and a step by its number.
struct Subject {
  const Setup& setup;
  const Start& start;
  const std::vector<const Claim*>& claims;
  Arithmetic arithmetic;
  const Listeners& listeners;
  /// Whether a claim is proved for all steps, under assumptions that this run meets. It may take seconds,
  /// once.
  std::function<bool(const Claim&)> is_theorem;
};

enum class Check { held, violated, undecided, not_applicable };

template <Enclosure E>
struct Judgement {
  Check check = Check::undecided;
  /// Of the claim's `check`. It has no sides if that was not evaluated.
  Finding<E> finding{};
};

using AnyJudgement = std::variant<Judgement<Interval>, Judgement<WideInterval>, Judgement<Exact>>;

inline Check check_of(const AnyJudgement& judgement) {
  return std::visit([](const auto& own) { return own.check; }, judgement);
}

inline Sides sides_of(const AnyJudgement& judgement, Arithmetic arithmetic) {
  return std::visit([=](const auto& own) { return sides_of(own.finding, arithmetic); }, judgement);
}

/// Takes the judgement of a claim at a step. The sides are valid only during the call.
using TakeJudgement = std::function<void(std::size_t claim, std::size_t step, const AnyJudgement&)>;

/// The last iterate of a run, in a form that every arithmetic fits.
using Ending = Outcome<Exact>;

template <Scalar T>
Ending ending_of(const Outcome<T>& outcome) {
  Ending ending{outcome.status,
                outcome.reason,
                outcome.iterations,
                outcome.last_step,
                outcome.factorizations,
                to_exact(outcome.gap),
                {},
                {},
                outcome.nu,
                outcome.residual};
  for (const T& entry : outcome.x) ending.x.push_back(to_exact(entry));
  for (const T& entry : outcome.y) ending.y.push_back(to_exact(entry));
  return ending;
}

}  // namespace hlcp::detail
