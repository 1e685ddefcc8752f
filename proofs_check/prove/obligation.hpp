#pragma once

#include <chrono>
#include <map>
#include <string>

#include "core/expr/expression.hpp"

namespace hlcp::detail {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Deadline = std::chrono::time_point<Clock, Seconds>;

inline Deadline after(double seconds) { return Clock::now() + Seconds(seconds); }
inline double seconds_until(Deadline deadline) { return Seconds(deadline - Clock::now()).count(); }
/// The earlier of `deadline` and that many seconds from now.
inline Deadline sooner(Deadline deadline, double seconds) { return std::min(deadline, after(seconds)); }

/// "For all reals that meet the hypotheses, one of the alternatives holds." Each hypothesis must be known
/// to be defined where those before it hold, and the alternatives where they all do.
struct Obligation {
  std::vector<std::string> variables;
  Condition hypotheses;
  std::vector<Comparison> alternatives;
};

/// What one part of a formula needs in order to be defined.
struct Requirement {
  Expr part;
  std::vector<Comparison> alternatives;
  /// False if the part may be defined without it, as a power is whose exponent happens to be an integer.
  bool necessary = true;
};

/// Conditions that together make the roots defined. Each is itself defined if those before it hold.
std::vector<Requirement> requirements(const std::vector<Expr>& roots);

/// Whether a formula has only arithmetic, rational powers of modest degree, abs, min and max.
bool is_algebraic(const Expr& part);
bool is_algebraic(const Obligation& obligation);

using Valuation = std::map<std::string, Rational>;

}  // namespace hlcp::detail
