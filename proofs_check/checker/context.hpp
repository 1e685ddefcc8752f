#pragma once

#include "proofs_check/checker/box.hpp"
#include "proofs_check/checker/signs.hpp"

namespace hlcp::detail {

/// What holds at a point where the obligation fails: each divisor is not 0 and so on, inner parts first; then
/// the hypotheses; then the negated alternatives.
std::vector<Fact> facts_at_failure(const Obligation& obligation);

/// What is known about a point at which an obligation is supposed to fail.
class Context {
 public:
  explicit Context(const Obligation& obligation);

  /// The signs that the facts and the term's own shape leave it. Nothing unless they show that it is defined.
  [[nodiscard]] std::optional<Signs> signs_of(const Expr& term) const;
  /// A fact about `variable - number` narrows the box too.
  void learn(const Fact& fact);

  [[nodiscard]] const std::vector<std::string>& variables() const { return variables_; }
  /// It holds the point.
  [[nodiscard]] const Box& box() const { return box_; }

 private:
  std::vector<std::string> variables_;
  std::map<Expr, Signs> facts_;
  Box box_;
};

}  // namespace hlcp::detail
