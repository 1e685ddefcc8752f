#pragma once

#include <functional>

#include "core/method/setup.hpp"
#include "hlcp/audit.hpp"
#include "proofs_check/prove/decide.hpp"

namespace hlcp::detail {

/// The two sides of the comparison that decided a check.
struct Sides {
  Real lhs, rhs;
  /// Which comparison of the claim's `check`.
  std::size_t comparison = 0;
  /// Why a side is not defined, or null.
  const char* fault = nullptr;
};

struct Violation {
  const Claim* claim;
  std::size_t k;
  Arithmetic arithmetic;
  Sides sides;
  /// The sides in interval arithmetic, if that proved the violation.
  std::optional<Sides> proof{};
  /// The name of the stage, if the method has several.
  std::string stage{};
};

/// Who wants to hear of an audit as it goes. Each may be empty.
struct Listeners {
  /// Gets the scalars of each step; the vectors stay empty.
  std::function<void(const Step<Real>&)> trace{};
  StepObserver step{};
  std::function<void(const Violation&)> violation{};
  std::function<void(const Claim&, const Sides&)> held{};
  std::function<void(const std::string&)> progress{};
  /// It is asked after each step in interval arithmetic. True ends the run, as its limit of iterations would.
  std::function<bool()> has_enough{};

  [[nodiscard]] bool want_more() const { return !has_enough || !has_enough(); }
};

struct AuditStatistics {
  /// Steps at which the certificate of monotonicity settled the sign of dxdy.
  std::size_t certificate_uses = 0;
  std::size_t factorizations = 0;
  /// The highest precision that was needed.
  long precision_bits = 0;
  /// Floating-point violations that interval arithmetic put down to rounding. They count as undecided.
  std::size_t cleared = 0;
};

/// The room that a claim had, and the iteration in which it had it.
struct Margin {
  Real value;
  std::size_t k = 0;
};

struct Audit {
  AuditResult result;
  AuditStatistics statistics;
  /// In the method's class, with what the steps have shown.
  Membership membership;
  /// Each claim's smallest, by id, over the steps that move. At a centred start many claims are equalities.
  std::map<std::string, Margin> moving_margins{};
};

/// `claims` are the step and run claims to check, and belong to `file`. A proof is checked, or
/// searched for, where a check needs one, unless the settlements of the file are `known`.
Audit run_audit(const Setup& setup, const ClaimsFile& file, const std::vector<const Claim*>& claims,
                Arithmetic arithmetic, const Listeners& listeners = {}, const Settlements* known = nullptr);

/// For a run of more than ten million steps, a sentence that says how many. An audit gives it to `progress`.
std::optional<std::string> length_warning(const Setup& setup);

/// The sum of one count over the claims.
std::size_t total(const AuditResult& result, std::size_t ClaimReport::*count);

}  // namespace hlcp::detail
