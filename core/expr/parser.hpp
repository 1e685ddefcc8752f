#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/expr/expression.hpp"
#include "core/expr/lexer.hpp"

namespace hlcp::detail {

namespace journal {
class Notation;
}

/// A named formula or function. It is expanded where it is used, and may mention that place's variables.
struct Definition {
  std::vector<std::string> parameters;
  Source body;

  /// What the uses of a pasted body have made of it so far.
  struct Uses {
    std::optional<Source> reading;
    /// The sets of names with which it was read.
    std::set<std::string> places;
  };
  /// Not null while the body is as it was pasted: its reading depends on which names are vectors.
  std::shared_ptr<Uses> uses{};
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
  std::map<std::string, Expr, std::less<>> variables{};
  const Definitions* definitions = nullptr;
  /// The variables whose values follow from those of others.
  std::set<std::string> dependent{};
  /// If not null, it gets a clause for each part of a formula that has a second reading: a name by which one
  /// of `variables` hides a definition, and a derivative that holds a dependent variable fixed.
  std::set<std::string>* ambiguities = nullptr;
  /// If not null, it gets each formula that was not in the plain notation.
  std::vector<Pasted>* pasted = nullptr;
  /// Whether the formula is a definition that nothing uses, so that its names need not be known.
  bool is_provisional = false;
  /// If not null, it gets each `diff` once.
  std::vector<Differentiation>* derivatives = nullptr;
  /// The file's own symbols, or null.
  const journal::Notation* notation = nullptr;
  /// The variables that the user named. No notation gives them another meaning.
  std::set<std::string, std::less<>> own{};
  /// The variables whose letters a paper may well use otherwise, and what each means here.
  std::map<std::string, std::string, std::less<>> yielding{};
  /// The pasted definitions that are being read, the innermost last.
  std::vector<std::string> open_readings{};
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
/// The circular and the hyperbolic functions. A file may give those names, and pi, a meaning of its own.
bool is_redefinable_function(std::string_view name);

/// Says that a name or a function is not known there, with a hint if there is a sound one.
std::string describe_unknown(std::string_view word, const Names& names, bool is_function);

}  // namespace hlcp::detail
