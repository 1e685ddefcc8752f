#pragma once

#include "core/expr/evaluator.hpp"
#include "proofs_check/checker/statement.hpp"

namespace hlcp::detail {

/// Evaluates a whole statement at single points, apart from whatever found them.
class PointCheck {
 public:
  /// The statement must outlive this.
  explicit PointCheck(const Statement& statement) : statement_(statement) {}

  /// How the statement certainly fails at the point, or nothing. Each variable must have a value.
  std::optional<std::string> failure(const Valuation& point);

 private:
  Truth fails(Evaluator<Exact>& evaluator, std::string& how) const;

  const Statement& statement_;
  /// By precision.
  std::map<long, Evaluator<Exact>> evaluators_;
};

/// A number to that many significant digits, for a message. It may lie far outside the range of double.
std::string in_digits(const Exact& value, int digits);

/// At most 80 characters of a formula or a number, for a message.
std::string shortened(const std::string& text);

}  // namespace hlcp::detail
