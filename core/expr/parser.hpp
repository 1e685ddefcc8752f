#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/expr/expression.hpp"
#include "core/expr/lexer.hpp"

namespace hlcp::detail {

/// A named formula or function. It is expanded where it is used, and may mention that place's variables.
struct Definition {
  std::vector<std::string> parameters;
  Source body;
};

/// Such as "f(t, u)".
std::string signature(const std::string& name, const Definition& definition);

using Definitions = std::map<std::string, Definition, std::less<>>;

/// A pasted formula, and the plain one that it was read as.
struct Pasted {
  std::string typed, read;
};

/// A `diff` of a formula, and what it was replaced by.
struct Differentiation {
  Expr function, variable, slope;

  friend bool operator==(const Differentiation& a, const Differentiation& b) = default;
};

/// The names that a formula may use. A variable hides a definition of the same name.
struct Names {
  std::map<std::string, Expr, std::less<>> variables;
  const Definitions* definitions = nullptr;
  /// The variables whose values follow from those of others.
  std::set<std::string> dependent{};
  /// If not null, it gets a clause for each part of a formula that has a second reading: a name by which one
  /// of `variables` hides a definition, and a derivative that holds a dependent variable fixed.
  std::set<std::string>* ambiguities = nullptr;
  /// If not null, it gets each formula that was not in the plain notation.
  std::vector<Pasted>* pasted = nullptr;
  /// Whether the formula is a definition, whose names may be other variables where it is used.
  bool is_provisional = false;
  /// If not null, it gets each `diff` once.
  std::vector<Differentiation>* derivatives = nullptr;
};

/// The clause for a name that means two things.
std::string name_clash(std::string_view name);

Names scalar_names(const std::vector<std::string>& variables);

/// An interval of the reals. A missing end is infinite.
struct Range {
  std::optional<Expr> lower{};
  std::optional<Expr> upper{};
  bool lower_closed = false;
  bool upper_closed = false;
};

// Each throws an InputError that points at the mistake.
Expr parse_expression(const Source& source, const Names& names);
Condition parse_condition(const Source& source, const Names& names);
/// Such as "(1/2, inf)" or "[0, 1)".
Range parse_range(const Source& source, const Names& names);

bool is_builtin_function(std::string_view name);
/// Whether it is sin, cos or tan. A file may give those names, and pi, a meaning of its own.
bool is_trigonometric(std::string_view name);

}  // namespace hlcp::detail
