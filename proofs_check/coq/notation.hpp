#pragma once

// Formulas as a reader of Statements.v sees them. Coq's kernel finds each equal to the data that is proved.

#include "proofs_check/coq/assertion.hpp"

namespace hlcp::detail::coq {

/// What the variables of a formula are called in one place.
struct Notation {
  /// A scalar, or a vector as a function of the index. Each is an identifier or an application.
  std::map<std::string, std::string> names;
  /// The number of coordinates, in brackets if it needs them.
  std::string size{};

  /// In a vector formula the index is i.
  [[nodiscard]] std::string operator()(const Expr& formula) const;
  [[nodiscard]] std::string operator()(const Assertion& assertion) const;
};

/// Bound variables for these names, which hide nothing that a formula may use.
Notation bind_variables(const std::vector<std::string>& variables);
/// "forall x y : R, ", or nothing if there is no variable.
std::string for_all(const std::vector<std::string>& variables, const Notation& notation);

/// A premise or a conclusion.
struct Clause {
  Assertion assertion;
  bool is_shown = false;
};

std::vector<Clause> clauses_of(const Assertions& assumed, const Assertions& shown);
/// A line for each, joined by -> and /\. If there is a `last`, it comes after them as a conclusion.
std::string in_lines(const std::vector<Clause>& clauses, const Notation& notation,
                     const std::string& last = "");

/// A user's text as a comment, which it cannot end.
std::string comment(std::string_view text);

/// Gives identifiers that differ from each other, also where case does not count.
class Identifiers {
 public:
  /// Only letters, digits and underscores. It may begin with a digit.
  std::string fresh(std::string_view text);

 private:
  std::set<std::string> taken_;
};

}  // namespace hlcp::detail::coq
