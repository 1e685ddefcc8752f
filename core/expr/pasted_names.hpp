#pragma once

#include "core/expr/parser.hpp"
#include "core/expr/pasted_phrase.hpp"

namespace hlcp::detail::journal {

/// What the names of a place mean in a pasted formula: the place's own, and those that this field prints for
/// the quantities of a step.
class Lexicon {
 public:
  /// Both must outlive this.
  Lexicon(const Source& source, const Names& names) : source_(source), names_(names) {}

  [[nodiscard]] const Names& names() const { return names_; }
  /// Whether it is a variable or a definition without parameters.
  [[nodiscard]] bool is_value(std::string_view name) const;
  [[nodiscard]] bool is_function(std::string_view name) const;
  [[nodiscard]] bool is_defined(std::string_view name) const { return definition(name) != nullptr; }
  /// Whether it is a value, a function or a symbol of the field.
  [[nodiscard]] bool is_known(std::string_view name) const;
  /// Whether each is a variable with the meaning that the claim language gives it.
  [[nodiscard]] bool are_ours(std::initializer_list<std::string_view> all) const;
  /// Whether it changes from one iterate to the next.
  [[nodiscard]] bool is_of_iterate(std::string_view name) const;
  /// Whether a paper might write its value at some point: a proximity, or a definition that is no constant.
  [[nodiscard]] bool depends_on_point(const std::string& name) const;

  /// A value, or a symbol of the field.
  [[nodiscard]] std::optional<Phrase> value(const std::string& name) const;
  /// Whether that has coordinates.
  [[nodiscard]] bool has_entries(const std::string& name) const;
  /// Δx or Δy, where `name` is x or y or another symbol for one of them.
  [[nodiscard]] std::optional<Phrase> step_of(const std::string& name) const;
  /// The shape of a definition with its arguments.
  [[nodiscard]] Shape shape_of(const Phrase& use) const;
  /// Whether a function of one argument depends on the variable through that argument alone.
  [[nodiscard]] bool is_free_of(const std::string& function, const std::string& variable) const;

 private:
  [[nodiscard]] const Definition* definition(std::string_view name) const;
  [[nodiscard]] Shape shape_of_variable(const std::string& name) const;
  [[nodiscard]] std::optional<Phrase> of_the_field(std::string_view name) const;
  [[nodiscard]] Expr parsed(const std::string& formula) const;

  const Source& source_;
  const Names& names_;
};

}  // namespace hlcp::detail::journal
