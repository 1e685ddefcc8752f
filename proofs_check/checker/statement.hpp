#pragma once

// What the checker is asked: statements about real numbers, and the obligations that they come to.

#include <map>
#include <optional>
#include <string>

#include "proofs_check/claims/claims.hpp"

namespace hlcp::detail {

/// "For all real values of the variables that meet the hypotheses, the conclusion holds." It also says
/// that each hypothesis is defined where those before it hold, and the conclusion where they all do.
struct Statement {
  std::vector<std::string> variables;
  Condition hypotheses;
  Condition conclusion;
  /// If so, it speaks only of the points at which the hypotheses are defined, and their order is no matter.
  bool presumes_defined = false;
  /// If it is about one coordinate of a step, what each variable stands for.
  std::vector<Expr> quantities{};
};

/// A scalar claim's ranges come first among its hypotheses.
Statement statement_of(const Claim& claim);

/// What one part of a formula needs in order to be defined.
struct Requirement {
  Expr part;
  std::vector<Comparison> alternatives;
  /// False if the part may be defined without it, as a power is whose exponent happens to be an integer.
  bool necessary = true;
};

/// Conditions that together make the roots defined. Each is itself defined if those before it hold.
std::vector<Requirement> requirements(const std::vector<Expr>& roots);

/// "Wherever the hypotheses and the alternatives are all defined, and the hypotheses hold, one of the
/// alternatives holds."
struct Obligation {
  std::vector<std::string> variables;
  Condition hypotheses;
  std::vector<Comparison> alternatives;
  /// What it is for, unless that is the conclusion.
  std::optional<Requirement> purpose{};
};

/// Obligations that together give the statement: each formula's requirements, and then the formula.
std::vector<Obligation> obligations_of(const Statement& statement);

using Valuation = std::map<std::string, Rational>;

}  // namespace hlcp::detail
